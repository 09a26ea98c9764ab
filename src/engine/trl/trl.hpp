#pragma once

#include "src/engine/core/task.hpp"

namespace trawl {

/// One run of Transitive Relation Learning on `problem`, which is the task's own or its reverse.
Verdict run_trl(const Task &task, const SafetyProblem &problem);

} // namespace trawl
