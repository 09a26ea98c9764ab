#pragma once

#include "solver/base/context.hpp"
#include "src/engine/core/safety_problem.hpp"

namespace trawl {

/// Invariants that need no solver. They are for a location that one fact enters, and otherwise only its own loops: the
/// fact's conjuncts over arguments that each loop copies. Protocols state their parameters so, such as which of the
/// processes may be faulty.
std::vector<Fact> frozen_facts(const Context &context, const RuleSystem &system);

} // namespace trawl
