// Guesses at invariants, which are then filtered for inductiveness (Houdini: Flanagan and Leino, FME 2001).
#pragma once

#include "solver/base/context.hpp"
#include "solver/term/model.hpp"
#include "src/chc/rules.hpp"

namespace trawl {

/// For each location, the literals over its arguments that the rules mention, and their neighbours.
std::vector<Cube> candidates_from_rules(const Context &context, const RuleSystem &system);

/// Bounds that are tight at one state, and signs, on the variables and, if they are few, their sums and differences.
Cube candidates_from_state(TermStore &terms, const std::vector<Var> &arguments, const Valuation &state);

} // namespace trawl
