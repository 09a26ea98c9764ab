#pragma once

#include "src/engine/core/task.hpp"

namespace trawl {

/// Asks fresh solvers whether what a proof of safety rests on explicitly is right: that the engine's own invariants
/// are inductive and exclude the queries, or else that those on the blackboard are inductive. Throws `std::logic_error`
/// if not.
void verify_invariants(const Task &task, const Safe &safe);

} // namespace trawl
