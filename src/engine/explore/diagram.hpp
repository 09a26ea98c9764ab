#pragma once

#include "solver/base/context.hpp"
#include "src/chc/witness.hpp"
#include "src/engine/explore/states.hpp"

namespace trawl::explore {

/// For each location, the union of its states, as a decision diagram: a formula that branches on one argument after
/// the other, and shares equal remainders. It is small where parts of the state are independent.
std::vector<Definition> diagrams(const Context &context, const RuleSystem &system, const States &states);

} // namespace trawl::explore
