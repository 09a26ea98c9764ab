#pragma once

#include "src/engine/core/task.hpp"

namespace trawl {

Verdict run_pdr(const Task &task);

} // namespace trawl
