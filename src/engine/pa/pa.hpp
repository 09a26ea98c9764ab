#pragma once

#include "src/engine/core/task.hpp"

namespace trawl {

Verdict run_predicate_abstraction(const Task &task);

} // namespace trawl
