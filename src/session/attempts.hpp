// Solves problems that no one system of clauses states exactly: those with `forall` in a body, with recursive
// functions, or with constants and functions to choose. See docs/theories.md.
#pragma once

#include "src/lower/clauses.hpp"
#include "src/pipeline/solve.hpp"

namespace trawl::session {

struct Attempted {
  /// Null if the kernel has found the assertions contradictory without a derivation.
  std::shared_ptr<Solution> solution;
  /// Those that the solution is for; null for the given ones.
  std::shared_ptr<const lower::Clauses> clauses = {};
};

inline bool needs_attempts(const lower::Clauses &clauses) { return clauses.is_restated() || !clauses.shared().empty(); }

/// Takes turns between the search for a model and that for a derivation, each on clauses of its own.
Attempted attempted(const Context &context, const lower::Clauses &clauses, const SolveOptions &options);

/// Whether the kernel confirms, within so many ticks, that the assertions contradict each other.
bool is_contradictory(const Context &context, syntax::Terms &terms, const syntax::Problem &problem,
                      std::uint64_t ticks);

} // namespace trawl::session
