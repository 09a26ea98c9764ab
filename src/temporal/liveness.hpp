// Two reductions to safety, which suit finite systems. Both require that no rule leads to the entry,
// which has no arguments, and that all other locations have the same ones. They let `Interrupted` through.
#pragma once

#include "src/temporal/decide.hpp"

namespace trawl::temporal {

/// Looks for a bound on the fair steps of all runs: Claessen and Sörensson, "A liveness checking algorithm that counts"
/// (2012).
std::optional<Proof> bound_fair_steps(const Context &context, const System &system, const Settings &settings);

/// Looks for a run that returns to the state before a fair step: Biere, Artho and Schuppan, "Liveness checking as
/// safety checking" (2002). The stem goes round the loop once.
std::optional<Proof> find_lasso(const Context &context, const System &system, const Settings &settings);

} // namespace trawl::temporal
