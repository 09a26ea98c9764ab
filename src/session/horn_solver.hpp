#pragma once

#include "src/kernel/verdict.hpp"
#include "src/pipeline/solve.hpp"
#include "src/session/script.hpp"

namespace trawl::session {

Finding finding_of(const kernel::Verdict &verdict);

/// Solves the clauses by the whole pipeline, with the kernel as its checker.
Solution solve_clauses(const Context &context, const lower::Clauses &clauses, SolveOptions options);
/// The same, but it gives up after so many ticks. A model that is found by then still gets the whole budget of its
/// check. A check that is demanded has no budget, and so ends with these ticks.
Solution solve_within(const Context &context, const lower::Clauses &clauses, SolveOptions options, std::uint64_t ticks);
/// For a script, with further `attempted` ways where the clauses leave something open. The options must outlive the
/// result.
HornSolver horn_solver(const SolveOptions &options);

} // namespace trawl::session
