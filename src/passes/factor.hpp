#pragma once

#include "solver/base/context.hpp"
#include "solver/term/formula.hpp"

namespace trawl::passes {

/// An equivalent of a disjunction, with what all its cases say in front of it: their common conjuncts, and equalities
/// such as `x' = x` that some cases state and the others imply by giving both sides one value.
Formula factored(const Context &context, const std::vector<Formula> &cases);

/// Factors the disjunctions among the conjuncts.
Formula factor_conjuncts(const Context &context, Formula formula);

} // namespace trawl::passes
