#pragma once

#include "solver/base/context.hpp"
#include "solver/term/formula.hpp"

#include <functional>

namespace trawl::transform {

/// The formula without its dead assignments: literals that some value of a dead variable satisfies, on paths that say
/// nothing else of that variable. With the dead variables existentially quantified, the two are equivalent. Requires a
/// formula without `ite`.
Formula without_dead_assignments(const Context &context, Formula formula, const std::function<bool(Var)> &is_dead);

} // namespace trawl::transform
