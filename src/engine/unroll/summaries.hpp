#pragma once

#include "solver/base/context.hpp"
#include "src/engine/core/safety_problem.hpp"

namespace trawl {

/// An inductive invariant that excludes the error states, for a system that runs a few rounds as a function of its
/// parameters: the variables that it never changes. Nothing for any other system. `known` must be inductive.
std::optional<Formula> invariant_from_summaries(const Context &context, const SafetyProblem &problem, Formula known);

} // namespace trawl
