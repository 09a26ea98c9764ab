#pragma once

#include "solver/base/context.hpp"
#include "src/chc/clause.hpp"
#include "src/chc/rules.hpp"

namespace trawl::transform {

/// A predicate for each location and a clause for each rule, in their orders.
HornSystem as_clauses(const Context &context, const RuleSystem &system);

} // namespace trawl::transform
