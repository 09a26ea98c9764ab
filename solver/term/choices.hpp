// Existential variables that conjuncts give one value: by cases, as in `ite(c, v = a, v = b)`, or as a quotient.
#pragma once

#include "solver/base/context.hpp"
#include "solver/term/store.hpp"

#include <functional>

namespace trawl {

/// Eliminates those that are defined by cases, by moving the cases into the atoms that use them. The result can be far
/// larger; the budget bounds that.
Formula eliminate_choices(const Context &context, Formula formula, const std::function<bool(Var)> &existential);

/// Moves the definition of each quotient to the literals that use it, so that a search meets only those on its path. A
/// formula with few definitions stays as it is.
Formula sink_definitions(const Context &context, Formula formula, const std::function<bool(Var)> &existential);

} // namespace trawl
