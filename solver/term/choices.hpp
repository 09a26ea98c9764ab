#pragma once

#include "solver/base/context.hpp"
#include "solver/term/store.hpp"

#include <functional>

namespace trawl {

/// Eliminates the existential variables that conjuncts define by cases, as in `ite(c, v = a, v = b)`, by moving the
/// cases into the atoms that use them. The result can be far larger; the budget bounds that.
Formula eliminate_choices(const Context &context, Formula formula, const std::function<bool(Var)> &existential);

} // namespace trawl
