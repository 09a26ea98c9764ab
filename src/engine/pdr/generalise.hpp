#pragma once

#include "src/engine/pdr/frames.hpp"

namespace trawl {

/// Inductive generalisation of a cube that no rule enters at `level`: a weaker one that none enters either. It drops
/// literals, and `with_sums` replaces inequalities by their Farkas combinations.
Cube generalise(const Task &task, Frames &frames, LocationId location, Cube cube, Level level, bool with_sums);

/// The cube with each equality as two inequalities, either of which can be dropped.
Cube split_equalities(TermStore &terms, const Cube &cube);

} // namespace trawl
