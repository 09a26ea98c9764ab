#pragma once

#include "src/engine/pdr/frames.hpp"

namespace trawl {

/// Quantified generalisation, after Gurfinkel, Shoham and Vizel (ATVA 2018). From a cube that reads an array at one
/// index and that no rule enters at `level`, some that read it at `Frames::any_index` within a range, likewise.
std::vector<Cube> quantify(const Task &task, Frames &frames, LocationId location, const Cube &cube, Level level);

} // namespace trawl
