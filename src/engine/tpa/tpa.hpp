#pragma once

#include "src/engine/core/task.hpp"

namespace trawl {

Verdict run_tpa(const Task &task);

} // namespace trawl
