// A formula as code that can be run.
#pragma once

#include "solver/base/budget.hpp"
#include "src/engine/explore/bindings.hpp"

#include <optional>

namespace trawl::explore {

/// A graph whose paths are those of a formula: the ways to satisfy it by one part of each disjunction. A program's
/// encoding shares the formula for all that comes before a branch, so a shared part is run once, before its users.
class Routine {
public:
  /// Requires a formula without `ite` or applications. `is_input` says which variables are known at the start.
  Routine(Budget &budget, Formula formula, const std::function<Cell(Var)> &cell_of,
          const std::function<bool(Var)> &is_input);

  /// Calls `at_end` with the bindings of each path that they do not rule out, and then restores them. False if there
  /// are too many paths.
  bool run(Budget &budget, Bindings &bindings, const std::function<void()> &at_end);

private:
  class Builder;
  using Point = std::uint32_t;

  /// After its tests, it calls the graph that starts at `call`, if there is one.
  struct Arc {
    std::vector<Test> tests;
    std::optional<Point> call;
    Point next = 0;
  };
  /// A call in progress. The first stands for the caller of `run`.
  struct Frame {
    Point back;
    std::size_t caller;
  };
  /// An arc that is still to be tried.
  struct Choice {
    Point point;
    std::size_t arc, frame, frames;
    Bindings::Mark mark;
  };

  /// By the point that they leave. The start is 0, and a point without any returns.
  std::vector<std::vector<Arc>> arcs_;
  /// These two only keep their memory between runs.
  std::vector<Frame> frames_;
  std::vector<Choice> choices_;
};

} // namespace trawl::explore
