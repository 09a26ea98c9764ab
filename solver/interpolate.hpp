#pragma once

#include "solver/project/project.hpp"

namespace trawl {

/// A formula over the kept variables that `a` implies and that contradicts `b`; the other variables of each are its
/// own. Nothing if the two agree on some values. `hints` are guesses at its conjuncts, over the kept variables.
std::optional<Formula> interpolate(const Context &context, Formula a, Formula b, const Keep &keep,
                                   std::vector<Formula> hints = {});

} // namespace trawl
