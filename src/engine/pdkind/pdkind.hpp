#pragma once

#include "src/engine/core/task.hpp"

namespace trawl {

Verdict run_pdkind(const Task &task);

} // namespace trawl
