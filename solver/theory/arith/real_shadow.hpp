#pragma once

#include "solver/theory/arith/simplex.hpp"

namespace trawl {

/// `term = 0`, `term <= 0` or `term < 0`, over the variables of a simplex, and the reasons of the bounds that imply it.
struct Consequence {
  enum class Relation { equal, at_most, less };
  Linear term;
  Relation relation;
  std::vector<Lit> reasons;
};

/// What the bounds of the columns, which have a rational solution, say of the integer variables alone. It follows over
/// the reals, whatever the grid, and none of it is strict. Each integer solution extends to the reals, unless a real
/// had too many bounds and was left out with them.
std::vector<Consequence> real_shadow(Budget &budget, const Simplex &simplex, const std::vector<Column> &columns);

} // namespace trawl
