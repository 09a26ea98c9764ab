#pragma once

#include "src/lower/workspace.hpp"

namespace trawl::lower {

/// Stands a variable for each result that linear arithmetic cannot state briefly. All that is known of it is that it
/// obeys a few laws, such as `x & y <= x`, and that equal operands give equal results. The true result satisfies these,
/// so no solution is lost. The idea is from Niemetz, Preiner and Zohar, CAV 2024.
class Laws {
public:
  /// Exponents of two at which the laws of `bvand` divide a word into a high and a low part. Any choice is sound.
  using Places = std::vector<std::size_t>;

  Laws(Workspace &workspace, Places places) : space_(workspace), terms_(workspace.terms), places_(std::move(places)) {}

  /// For `bvand`, `bvmul`, `bvudiv`, `bvurem`, `bvshl` and `bvlshr`, with operands and a result that are read as
  /// unsigned; and for `int_to_bv`, with its integer as both operands. The laws are the definition of the variable.
  TermId result(syntax::Op op, std::size_t width, TermId a, TermId b);
  /// That equal operands give equal results, for the results among `defined`. Those before `first_new` are not
  /// compared with each other.
  Formula congruences(std::span<const Var> defined, std::size_t first_new = 0);

private:
  using Operator = std::pair<syntax::Op, std::size_t>;
  struct Use {
    Operator op;
    Linear a, b;
  };

  std::vector<Formula> laws(const Use &use, const Linear &result);
  std::vector<Formula> laws_of_and(const Use &use, const Linear &result);
  Formula same_operands(const Use &one, const Use &other);

  Workspace &space_;
  TermStore &terms_;
  Places places_;
  HashMap<std::pair<Operator, std::pair<TermId, TermId>>, Var> results_;
  HashMap<Var, Use> uses_;
};

} // namespace trawl::lower
