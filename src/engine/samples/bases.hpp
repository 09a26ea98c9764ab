#pragma once

#include "solver/base/context.hpp"
#include "src/chc/rules.hpp"

namespace trawl::samples {

/// A compiler writes `a[i]` as the element at `p + i`, where the pointer `p` is the array's *base*: a state variable
/// that is a part of all its indices, and that does not change beside it. This gives the bases of the arrays that have
/// one, or none at all if they are the same.
HashMap<Var, Var> bases_of(const Context &context, const RuleSystem &system);

} // namespace trawl::samples
