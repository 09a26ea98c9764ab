#pragma once

#include "src/engine/core/task.hpp"

namespace trawl {

/// Proves safety by invariants over the folds of recursive datatypes, such as the length and the sum of a list.
Verdict run_folds(const Task &task);

} // namespace trawl
