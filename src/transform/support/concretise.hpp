#pragma once

#include "solver/base/context.hpp"
#include "src/chc/rules.hpp"
#include "src/chc/witness.hpp"

namespace trawl::transform {

/// The terms over a location's arguments that an abstract fact gives the values of. Constants stand for nothing.
using Observation = std::function<std::vector<Linear>(LocationId, const std::vector<Polynomial> &values)>;

/// Follows a derivation of an abstraction of a linear system with whole states, one step at a time. The abstraction's
/// loops can be accelerated, so this finds deep counterexamples where a loop fills or copies an array and does not
/// branch on what the abstraction leaves out. Requires a clause for each rule, in their order.
std::optional<Run> concretise(const Context &context, const RuleSystem &system, const Derivation &derivation,
                              const Observation &observed);

} // namespace trawl::transform
