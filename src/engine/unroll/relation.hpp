// Questions about one relation, over pre-variables, post-variables and existential extra ones.
#pragma once

#include "solver/base/context.hpp"
#include "src/engine/core/safety_problem.hpp"

namespace trawl {

/// A formula without extra variables that holds at `ends` and implies the relation, if the relation holds there. That
/// is the relation itself if it has no extra variables.
std::optional<Formula> case_at(const Context &context, const SafetyProblem &problem, Formula relation,
                               const Valuation &ends);

/// Nothing if that takes too long to decide.
std::optional<bool> is_transitive(const Context &context, const SafetyProblem &problem, Formula relation);

} // namespace trawl
