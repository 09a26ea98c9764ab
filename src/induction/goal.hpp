// One case of a proof, and the ways to split it further.
#pragma once

#include "src/induction/rewriter.hpp"

namespace trawl::induction {

/// Literals that are to be shown contradictory.
struct Goal {
  Row literals;
  /// What the parameters of the claim have come to in this case.
  Row values = {};
  /// After `simplify`.
  std::vector<Blocked> blocked = {};
  /// The splits above it, and those of them that could be repeated for ever.
  std::size_t splits = 0, deep_splits = 0;
};

/// Rewrites each literal under the others, and eliminates the variables that equations define. Says whether that has
/// shown a contradiction.
bool simplify(Program &program, const Lemmas &lemmas, Trace &trace, Goal &goal);

// A split is on a formula, or on the constructor of a term.

/// One that a simplified goal needs, and that leads to finitely many more; or `none`.
Expr plain_split(Program &program, const Goal &goal);
/// Those that may help, but may as well lead to the same question one level down.
Row deep_splits(Program &program, const Goal &goal);
/// The variables on which the recursion of the blocked calls depends, the most wanted first.
Row induction_variables(Program &program, const Goal &goal);

} // namespace trawl::induction
