#pragma once

#include "solver/base/context.hpp"
#include "solver/num/matrix.hpp"
#include "solver/term/model.hpp"

namespace trawl {

/// The affine equalities (Karr, 1976) and the congruences (Granger, 1991) that hold at some points.
class Hull {
public:
  /// The hull of one point, over integer variables.
  Hull(std::vector<Var> variables, const Valuation &point, bool with_congruences);

  void add(const Context &context, const Valuation &point);
  /// Literals that hold at all the points.
  Cube literals(TermStore &terms) const;

private:
  std::vector<Var> variables_;
  std::vector<Integer> origin_;
  /// Terms that are zero.
  std::vector<Linear> equalities_;
  bool with_congruences_;
  /// The Hermite basis of the differences to the origin.
  Matrix lattice_;
};

} // namespace trawl
