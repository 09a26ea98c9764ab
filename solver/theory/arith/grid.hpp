// Reals in a simplex of integer bounds. A real column holds its value times a large scale, so that the constants of all
// atoms lie on a grid, and a strict bound is one unit inside its grid point. Any solution is then a real one. A
// conflict is a real one unless those units add up to more than its margin; then the search starts again at a larger
// scale.
#pragma once

#include "solver/num/integer.hpp"

#include <exception>

namespace trawl::grid {

constexpr std::int64_t spacing = 4;
/// Has the denominators that inputs commonly do.
constexpr std::int64_t first_scale = spacing * 630000;

/// Whether a bound of a real column is strict, and the grid point next to it.
inline bool is_strict(const Integer &bound) { return !mod(bound, spacing).is_zero(); }
inline Integer point(const Integer &bound) { return floor_div(bound + 1, spacing) * spacing; }

struct TooCoarse : std::exception {};

} // namespace trawl::grid
