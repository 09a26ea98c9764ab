#pragma once

#include "solver/num/rational.hpp"
#include "solver/term/model.hpp"

#include <optional>

namespace trawl {

/// An integer variable whose value in the relaxation is a fraction.
struct BranchCandidate {
  Rational value;
  std::optional<Integer> lower, upper;
};

/// A nonbasic variable that can repair the violated row.
struct PivotCandidate {
  Integer coefficient;
  std::size_t column_size;
  bool bounded;
};

/// Calls from inside the solver; each may be empty. A hook may make terms, but must not call its solver.
/// No choice of a hook can make an answer wrong.
struct Hooks {
  /// After a push or a pop, with the number of open frames.
  std::function<void(std::size_t)> push, pop;
  /// On a model of all assertions. Returning a formula that the model falsifies rejects it: the formula is asserted in
  /// the current frame and the check goes on.
  std::function<std::optional<Formula>(const Valuation &)> assignment;
  /// Picks the disjunct to try next, among the open ones of a disjunction that must hold.
  std::function<std::size_t(std::span<const Formula>)> decide;
  /// Picks the variable to branch on.
  std::function<std::size_t(std::span<const BranchCandidate>)> branch;
  /// Picks the variable that enters the basis. Bland's rule takes over if the simplex stalls.
  std::function<std::size_t(std::span<const PivotCandidate>)> pivot;
};

} // namespace trawl
