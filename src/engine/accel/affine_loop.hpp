#pragma once

#include "src/engine/accel/segment.hpp"

#include <map>

namespace trawl {

/// A deterministic case of a loop body: while the guard holds, apply the update. Both speak of the integer
/// pre-variables and of parameters, which stay the same in all iterations.
struct AffineLoop {
  Cube guard;
  /// For each integer state variable that the body reads or writes.
  std::map<Var, Linear> update;
  /// The body's other integer variables.
  HashMap<Var, Linear> extra;
  /// The Booleans that the body reads and writes, which it keeps, and its extra ones.
  Cube booleans;
  /// The literals that are not linear over the integers. The loop keeps all their variables, so they hold throughout.
  Cube steady;
  /// Whether no choice was made, so that this is the whole body.
  bool exact = true;
};

/// Resolves the body's choices as a model of two iterations does. None if there is no such model.
std::optional<AffineLoop> determinise(const Context &context, const SafetyProblem &problem, const Segment &body);

} // namespace trawl
