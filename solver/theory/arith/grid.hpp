// Reals in a simplex of integer bounds.
//
// A real column holds its value times a large scale, so that the constant of each atom is a multiple of `spacing`: a
// grid point. A strict bound lies one unit inside its grid point. That is sound for these reasons:
//
// - Each bound is at least as tight as its atom, so a solution of the bounds is one of the atoms.
// - Two bounds of one column cross only if their atoms do, since two units do not bridge the spacing. So the order of
//   a column's atoms is the true one, and a column is fixed only at a grid point, by two bounds that are not strict.
// - Bound propagation works on the grid points and on strictness apart, so what it derives holds over the reals.
// - Any other conflict is a weighted sum of bounds that is violated by a positive margin. Moving the strict bounds back
//   to their grid points takes the sum of their weights off the margin. If that leaves it positive, or zero with some
//   bound strict, the same sum refutes the atoms. The margin must be exact for this: it is a fraction, also below 1,
//   once fixed columns have left a row. Those are not strict, so they take nothing off.
// - If it leaves less, `TooCoarse` discards the search with all that it has learned, and the next has a larger scale.
//   A unit shrinks with the scale, and each set of atoms with a solution has one with some room, so that ends.
// - Rounding, cuts and the lattice apply to integer columns alone.
#pragma once

#include "solver/num/integer.hpp"

#include <exception>

namespace trawl::grid {

constexpr std::int64_t spacing = 4;
/// Has the denominators that inputs commonly do.
constexpr std::int64_t first_scale = spacing * 630000;

/// Whether a bound of a real column is strict, and the grid point next to it.
inline bool is_strict(const Integer &bound) {
  return bound.is_small() ? bound.small() % spacing != 0 : !mod(bound, spacing).is_zero();
}
inline Integer point(const Integer &bound) {
  static_assert((spacing & (spacing - 1)) == 0);
  return bound.is_small() ? Integer((bound.small() + 1) & -spacing) : floor_div(bound + 1, spacing) * spacing;
}

struct TooCoarse : std::exception {};

} // namespace trawl::grid
