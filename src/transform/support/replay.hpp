// From a derivation for the clauses of a reduction back to a counterexample.
#pragma once

#include "solver/base/budget.hpp"
#include "src/chc/rules.hpp"
#include "src/chc/witness.hpp"

namespace trawl::transform {

/// The steps for one value of the counter.
Steps iteration_of(const Repeat &repeat, const Integer &number);

/// What a step by one of the reduction's clauses is in the system: the last values of its fact are a state of `to`.
struct Replayed {
  std::optional<LocationId> to;
  /// The places of the rule's premises, in the order in which the derivation has them.
  std::vector<std::size_t> order;

  static Replayed linear(const Rule &rule) { return {rule.to, std::vector<std::size_t>(rule.from.size())}; }
};

/// `meanings` has an entry for each clause. A repeat stays a loop if each of its steps has one premise. Nothing if the
/// others are too long. Requires inferences that name their clauses, and no `again`.
std::optional<Counterexample> replay(Budget &budget, const RuleSystem &system, const Derivation &derivation,
                                     const std::vector<Replayed> &meanings);

} // namespace trawl::transform
