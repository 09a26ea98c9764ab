#pragma once

#include "solver/base/context.hpp"
#include "solver/term/store.hpp"

#include <optional>

namespace trawl::passes {

struct Conjunct {
  Formula formula;
  std::vector<Var> variables;
  /// The variable that can be chosen to satisfy it, if any.
  std::optional<Var> chosen = {};
};

/// Splits a formula into its conjuncts, and finds those that merely give a value to a `choosable` variable, preferably
/// one at step 0. Take any set of chosen variables that occur only in conjuncts chosen for that set: whatever the other
/// variables are, these conjuncts can be satisfied, so they can be dropped if the set is existential.
std::vector<Conjunct> peel(const Context &context, Formula formula, const std::function<bool(Var)> &choosable);

} // namespace trawl::passes
