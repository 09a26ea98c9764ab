#pragma once

#include "src/engine/core/task.hpp"

namespace trawl {

Verdict run_bmc(const Task &task);
Verdict run_kind(const Task &task);
/// BMC for rules with several premises.
Verdict run_tree_bmc(const Task &task);

} // namespace trawl
