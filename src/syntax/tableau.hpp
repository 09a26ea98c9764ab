// What an LTL property means. The kernel checks answers about the result, so this is trusted.
#pragma once

#include "src/syntax/machine.hpp"

namespace trawl::syntax {

/// Adds state variables to the claim's machine, and sets what is bad. The runs with infinitely many bad steps are then,
/// but for the new variables, those infinite runs of the old machine that violate the formula.
void add_tableau(Terms &terms, const std::map<FunctionId, Temporal> &operators, Term formula, Claim &claim);

} // namespace trawl::syntax
