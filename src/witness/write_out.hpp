// From a compact derivation to a plain one, which checkers that know no `repeat` can read.
#pragma once

#include "solver/base/budget.hpp"
#include "src/chc/witness.hpp"

namespace trawl::witness {

/// The most that a derivation may come to when it is written out.
struct Extent {
  std::size_t steps;
  /// The values of the facts and of the clauses' variables.
  std::size_t numbers;
};

/// What the witness format promises.
constexpr Extent always_written_out{10000, SIZE_MAX};

/// Replaces all repeats by their steps if the result fits `most`, and otherwise changes nothing.
/// Says whether the derivation is without repeats now.
bool write_out(Budget &budget, Derivation &derivation, Extent most);

} // namespace trawl::witness
