#pragma once

#include "src/engine/core/task.hpp"

namespace trawl {

/// Breadth-first search over cubes of reachable states. It decides a linear system that has few of them, however deep
/// they lie, and gives up on any other.
Verdict run_forward(const Task &task);

} // namespace trawl
