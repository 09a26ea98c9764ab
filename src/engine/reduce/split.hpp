// Control-flow refinement: a location gets a copy for each of a few cases, so that each has an invariant of its own,
// and a loop with phases becomes several simple loops. Both engines take a linear system, and keep its answer.
#pragma once

#include "src/engine/core/task.hpp"

namespace trawl {

/// Splits by the values of program counters.
Verdict run_counters(const Task &task);
/// Splits by the conditions in loops.
Verdict run_phases(const Task &task);

} // namespace trawl
