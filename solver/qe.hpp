#pragma once

#include "solver/project/project.hpp"

namespace trawl {

/// Quantifier elimination: `formula` with the other variables existentially quantified, as a disjunction of cubes.
Formula qe(const Context &context, Formula formula, const Keep &keep);

} // namespace trawl
