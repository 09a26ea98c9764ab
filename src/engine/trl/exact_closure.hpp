#pragma once

#include "src/engine/core/safety_problem.hpp"
#include "src/engine/trl/transitive_projection.hpp"

namespace trawl {

/// The transitive closure of a loop that overwrites variables, if it is linear and cheap to find. For a loop that only
/// adds constants, the transitive projection is exact already.
std::optional<Counted> exact_closure(const Context &context, const SafetyProblem &problem, const Cube &loop);

} // namespace trawl
