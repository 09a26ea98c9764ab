// TRL as an engine: run after run, each with other projections and more time.
#pragma once

#include "src/engine/core/task.hpp"

namespace trawl {

Verdict run_forward_trl(const Task &task);
Verdict run_backward_trl(const Task &task);

} // namespace trawl
