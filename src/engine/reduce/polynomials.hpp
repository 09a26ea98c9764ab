#pragma once

#include "src/engine/core/task.hpp"

namespace trawl {

/// Proves a small linear system safe by invariants that are polynomials.
Verdict run_polynomials(const Task &task);

} // namespace trawl
