#pragma once

#include "src/engine/core/task.hpp"
#include "src/engine/unroll/trace.hpp"

namespace trawl {

/// Tells the other engines of a loop on a forward trace, and of what holds after the relation that it induced.
void suggest(const Task &task, const Trace &trace, Loop loop, Formula relation);

} // namespace trawl
