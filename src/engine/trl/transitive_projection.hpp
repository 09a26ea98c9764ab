#pragma once

#include "solver/base/context.hpp"
#include "solver/term/model.hpp"
#include "src/engine/core/options.hpp"

namespace trawl {

/// A relation over pre-variables (step 0), post-variables (step 1) and a counter of iterations.
struct Counted {
  Formula formula;
  Var counter;
};

/// The paper's `tp` for a loop given as a cube over pre- and post-variables, sharpened as the options say. It is
/// transitive, and `model` satisfies it with the counter at 1. The loop may gain the literals of the case that was
/// split off.
Counted transitive_projection(const Context &context, const EngineOptions &options, Cube &loop, const Valuation &model);

/// Whether two steps, with counters m and n, are one with counter m + n. That implies transitivity.
bool is_additive(const Context &context, const Counted &relation);

/// The same relation, without its counter if that can be eliminated exactly and cheaply.
Formula simplified(const Context &context, const Counted &relation, const Valuation &model);

} // namespace trawl
