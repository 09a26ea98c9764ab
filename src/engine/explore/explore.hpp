#pragma once

#include "src/engine/core/task.hpp"

namespace trawl {

/// Why `run_explore` cannot take a system, or null.
const char *needs_program_over_numbers(const RuleSystem &system);

/// Symbolic execution of the program inside a transition formula, breadth first, until no new state is left.
Verdict run_explore(const Task &task);

} // namespace trawl
