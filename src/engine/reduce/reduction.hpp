#pragma once

#include "src/engine/core/task.hpp"
#include "src/transform/transformation.hpp"

namespace trawl {

/// A transformation of rules as an engine: it has `task.solve_clauses` solve the new clauses, and takes their evidence
/// back as far as the transformation keeps it.
Verdict run_reduction(const transform::OfRules &reduction, const Task &task);

} // namespace trawl
