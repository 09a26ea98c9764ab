#pragma once

#include "src/pipeline/solve.hpp"
#include "src/session/script.hpp"

namespace trawl::session {

/// Solves the clauses by the whole pipeline, with the kernel as its checker.
Solution solve_clauses(const Context &context, const lower::Clauses &clauses, SolveOptions options);
/// The same, for a script. The options must outlive the result.
HornSolver horn_solver(const SolveOptions &options);

} // namespace trawl::session
