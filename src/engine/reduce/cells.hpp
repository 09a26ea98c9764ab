#pragma once

#include "src/engine/core/task.hpp"

namespace trawl {

/// Proves safety by invariants that hold of all cells, and finds some deep counterexamples. In the first, each array
/// has an index of its own; in the second, the arrays of a sort share one, or two.
Verdict run_cells(const Task &task);
Verdict run_shared_cells(const Task &task);

} // namespace trawl
