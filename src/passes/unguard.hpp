#pragma once

#include "solver/base/context.hpp"
#include "solver/term/store.hpp"

#include <functional>

namespace trawl::passes {

/// Turns a conjunct `g => v = t` into `v = t`, where the existential `v` is used only under guards that imply `g`.
/// Compilers write a basic block in this way: `g` says that it runs, and it dominates the uses of its variables.
Formula unguard_definitions(const Context &context, Formula formula, const std::function<bool(Var)> &existential);

} // namespace trawl::passes
