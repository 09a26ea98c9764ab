#pragma once

#include "src/engine/core/task.hpp"

namespace trawl {

/// Puts the cheap invariants on the blackboard, and says `Safe` if they exclude all queries.
Verdict find_invariants(const Task &task);

} // namespace trawl
