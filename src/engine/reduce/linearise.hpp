#pragma once

#include "src/engine/core/task.hpp"

namespace trawl {

/// Solves a system with several premises as a linear one, if no rule has two premises that depend on its head. That is
/// any program whose procedures loop, or call themselves once.
Verdict run_linearised(const Task &task);

} // namespace trawl
