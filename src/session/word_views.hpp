#pragma once

#include "src/session/attempts.hpp"

namespace trawl::session {

/// Gives each view of the clauses that may suit their bit-vectors a short try, and the clauses themselves the rest of
/// the budget. Requires that they are not restated.
Attempted solve_in_views(const Context &context, const lower::Clauses &clauses, const SolveOptions &options);

} // namespace trawl::session
