// The distinctions by which `split` copies a location.
#pragma once

#include "solver/base/context.hpp"
#include "src/chc/rules.hpp"

namespace trawl::transform {

/// A location gets a copy for each combination of the values of these, all over its arguments.
struct Cases {
  std::vector<Var> counters;
  std::vector<Formula> conditions;

  bool empty() const { return counters.empty() && conditions.empty(); }
};

/// For each location, the arguments that may be a program counter: Booleans, and integers that rules only copy, or set
/// to constants and compare with them. `known` has an invariant for each location.
std::vector<Cases> program_counters(const Context &context, const RuleSystem &system,
                                    const std::vector<Formula> &known);
/// For each location, the conditions on which its loops branch or end.
std::vector<Cases> loop_phases(const Context &context, const RuleSystem &system);

} // namespace trawl::transform
