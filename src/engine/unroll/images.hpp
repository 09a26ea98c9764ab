#pragma once

#include "solver/base/context.hpp"
#include "src/engine/core/safety_problem.hpp"

namespace trawl {

/// The reachable states of a forward problem, as a formula without extra variables, if a few steps reach them all and
/// equations define what each step forgets. That is so for a protocol of some rounds whose state keeps its messages.
std::optional<Formula> reachable_states(const Context &context, const SafetyProblem &problem);

} // namespace trawl
