// Satisfiability by brute force over finite sorts. It counts and represents values in its own way, so that it shares no
// fault with the solver's tables.
#pragma once

#include "solver/term/store.hpp"

#include <optional>

namespace trawl::test {

/// Requires a finite sort. The integers count as one value, since they may index only arrays whose elements have one.
std::size_t count_values(const Sorts &sorts, Sort sort);
/// Whether the formula has a model; nothing if none is among the first few thousand assignments, and there are more.
std::optional<bool> has_finite_model(const Operations &operations, Formula formula);

} // namespace trawl::test
