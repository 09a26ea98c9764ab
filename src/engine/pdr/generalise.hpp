#pragma once

#include "src/engine/pdr/frames.hpp"

namespace trawl {

/// Inductive generalisation of a cube that no rule enters at `level`: a weaker one that none enters either. It drops
/// literals, and `with_sums` replaces inequalities by their Farkas combinations.
Cube generalise(const Task &task, Frames &frames, LocationId location, Cube cube, Level level, bool with_sums);

} // namespace trawl
