#pragma once

#include "src/engine/core/task.hpp"

namespace trawl {

Verdict run_imc(const Task &task);

} // namespace trawl
