#pragma once

#include "src/pipeline/solve.hpp"
#include "src/session/script.hpp"

namespace trawl::session {

/// Solves the clauses by the whole pipeline.
Solution solve_clauses(const Context &context, const lower::Clauses &clauses, SolveOptions options);
/// The same, for a script. The options must outlive the result.
HornSolver horn_solver(const SolveOptions &options);
/// What is wrong with a saved witness, for users; nothing if it is valid.
std::optional<std::string> check_saved(const Context &context, syntax::Terms &terms, const syntax::Problem &problem,
                                       const syntax::Witness &witness);

} // namespace trawl::session
