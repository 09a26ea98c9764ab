#pragma once

#include "src/engine/core/task.hpp"

namespace trawl {

/// Asks fresh solvers about what a proof of safety has at hand: whether the engine's own invariants are inductive and
/// exclude the queries, if they are cheap to verify, or else whether those on the blackboard are inductive. It includes
/// `safe.verify`, and refers to the task's system, but not to the task.
Verification verification_of(const Task &task, const Safe &safe);
/// Does that at once.
void verify_invariants(const Task &task, const Safe &safe);

} // namespace trawl
