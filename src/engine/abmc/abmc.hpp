#pragma once

#include "src/engine/core/task.hpp"

namespace trawl {

Verdict run_abmc(const Task &task);

} // namespace trawl
