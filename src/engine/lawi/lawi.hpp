#pragma once

#include "src/engine/core/task.hpp"

namespace trawl {

Verdict run_lawi(const Task &task);

} // namespace trawl
