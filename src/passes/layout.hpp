#pragma once

#include "src/chc/rules.hpp"
#include "src/passes/passes.hpp"

namespace trawl::passes {

struct Layout {
  /// Its rules are the graph's edges, and a location's arguments those of its predicate, in their order.
  RuleSystem system;
  /// For each location.
  std::vector<PredicateId> predicates;
};

/// Assigns the remaining arguments to state variables, so that copies become `x' = x` where they can.
Layout lay_out(const Workspace &work, const std::vector<Predicate> &predicates);

} // namespace trawl::passes
