#pragma once

#include "src/engine/core/task.hpp"

namespace trawl {

/// Finds deep counterexamples of a linear system with reals, by acceleration.
Verdict run_multiples(const Task &task);

} // namespace trawl
