#pragma once

#include "solver/base/context.hpp"
#include "src/chc/witness.hpp"

namespace trawl::transform {

/// A model of the clauses without quantifiers, with only those conjuncts that the queries need, and that these need in
/// turn.
Interpretation trimmed(const Context &context, const HornSystem &system, Interpretation model);

} // namespace trawl::transform
