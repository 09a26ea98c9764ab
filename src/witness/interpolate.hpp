#pragma once

#include "solver/project/project.hpp"

namespace trawl::witness {

/// A formula over the kept variables that `a` implies and that contradicts `b`; the other variables of each are its
/// own. Nothing if the two agree on some values.
std::optional<Formula> interpolate(const Context &context, Formula a, Formula b, const Keep &keep);

} // namespace trawl::witness
