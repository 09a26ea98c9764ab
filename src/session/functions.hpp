#pragma once

#include "src/lower/clauses.hpp"
#include "src/pipeline/solve.hpp"

namespace trawl::session {

/// Nothing yet, the engines' result, or a witness that the kernel has confirmed. A derivation has no repeats.
using Alternated = std::variant<std::monostate, Solution, syntax::Witness>;

/// For clauses over recursive datatypes, takes a few turns between the engines and reading the clauses as a functional
/// program. See docs/induction.md. If that comes to nothing, the engines are to go on alone.
Alternated solve_as_functions(const Context &context, const lower::Clauses &clauses, const SolveOptions &options);

} // namespace trawl::session
