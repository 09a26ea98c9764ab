// Recurrent sets (Gupta, Henzinger, Majumdar, Rybalchenko and Xu, 2008), and runs into them.
#pragma once

#include "src/temporal/task.hpp"

namespace trawl::temporal {

/// States that can take the cycle for ever, which must have a fair rule. Empty if it finds none.
RecurrentSet recurrent_on_cycle(const Context &context, const System &system, std::vector<Transition> cycle);

/// The greatest recurrent set within `states`, which has a formula for each location, if a few rounds of preimages lead
/// to it. Otherwise it is empty. It uses the fair rules only.
RecurrentSet recurrent_within(const Context &context, const System &system, std::vector<Formula> states);

/// The proof about the input, for a stem without repeats and a set of the compact system.
Nontermination lifted(const Task &task, const Stem &stem, const RecurrentSet &set);

struct Reached {
  std::optional<Proof> proof = {};
  /// If no set can be reached: for each location, an invariant that shows it.
  std::vector<Formula> invariants = {};
};
/// Asks the Horn engines for a run into one of the sets. `system` is the compact one, or that with invariants in its
/// guards.
Reached reach(const Task &task, const System &system, const std::vector<RecurrentSet> &sets);

} // namespace trawl::temporal
