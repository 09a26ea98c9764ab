// From an exhausted unrolling to an inductive invariant.
#pragma once

#include "src/engine/unroll/unrolling.hpp"

namespace trawl {

/// An unrolling that cannot go one step further. The states at the ends of its prefixes are closed under the transition
/// relation, within `known`: one more step either gives another prefix, or ends in a blocked loop that a learned
/// relation replaces by a shorter one.
struct Prefixes {
  SafetyProblem problem;
  /// For the initial states, and then for each step.
  std::vector<std::vector<Unrolling::Assertion>> assertions;
  /// The inductive invariant that every state was held to.
  Formula known;
  /// Whether the same states are reached without the assertions that prune.
  bool uniform;
  /// As in the task. The prover may find a shorter invariant.
  EngineOptions options;
  Engine prover;
};

/// One invariant for each location. It has extra variables only if no way to avoid them fits the effort allowed.
std::vector<Invariant> invariants_of(const Context &context, const Prefixes &prefixes);

} // namespace trawl
