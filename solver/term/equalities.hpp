#pragma once

#include "solver/base/context.hpp"
#include "solver/term/formula.hpp"

namespace trawl {

/// The value of an eliminated variable: `formula` for a Boolean, else `term`.
struct Solved {
  Var var;
  Linear term;
  Formula formula;
  /// Whether the value was read from one branch of a disjunction, so that the formula does not imply it.
  bool in_branch = false;
};

/// Eliminates variables for which `eliminable` holds and which the formula's conjuncts define: by an equality where
/// they have a unit coefficient, an equivalence or a Boolean literal. A variable that occurs in just one branch of a
/// disjunction is eliminated there in the same way. The result is equivalent under existential quantification of the
/// eliminated variables; evaluating what is appended to `solved`, last first, extends its models to `formula`.
Formula eliminate_defined(const Context &context, Formula formula, const std::function<bool(Var)> &eliminable,
                          std::vector<Solved> *solved = nullptr);

} // namespace trawl
