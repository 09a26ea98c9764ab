// What the engines share that prove termination by a transition invariant (Podelski and Rybalchenko, 2004).
#pragma once

#include "src/temporal/task.hpp"

namespace trawl::temporal {

/// A location that needs measures, and the level steps that can follow a fair one from it.
struct CutPoint {
  LocationId location;
  std::vector<Transition> rules;
};
/// They cut all cycles that the task's argument leaves, also in the input.
std::vector<CutPoint> cut_points(const Task &task);

/// That one of the measures falls from step `before` to step `after`.
Formula some_falls(TermStore &terms, const std::vector<Linear> &measures, Step before, Step after);

/// A term that falls on a part of the loop that has the model, which `loop` is cut down to. It tries `known` ones
/// first.
std::optional<Linear> find_measure(const Context &context, const std::vector<Var> &arguments, Cube &loop,
                                   const Valuation &model, const std::vector<Linear> &known);

} // namespace trawl::temporal
