#pragma once

#include "src/witness/check_derivation.hpp"

namespace trawl::witness {

/// Takes steps in which each premise is derived at some point before its use, and brings the premises of each step to
/// where the format wants them. A small derivation becomes a tree; any other gets `again` steps. Requires that the
/// inferences have their assignments.
void arrange_premises(Budget &budget, const HornSystem &system, DerivationChecker &checker, Steps &steps);

} // namespace trawl::witness
