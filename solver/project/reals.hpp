#pragma once

#include "solver/project/project.hpp"

namespace trawl {

/// The part of `mbp` that leaves no variable to eliminate in any real atom. Requires a cube without disequalities.
Cube project_reals(const Context &context, const Cube &cube, const Valuation &model, const Keep &keep);
/// The part of `merge_bounds` for real literals other than disequalities, which it appends to `result`. False if they
/// contradict each other.
bool merge_real_bounds(const Context &context, const Cube &bounds, Cube &result);

} // namespace trawl
