#pragma once

#include "src/engine/accel/accelerate.hpp"
#include "src/engine/core/task.hpp"
#include "src/engine/unroll/trace.hpp"

#include <map>

namespace trawl {

/// The paper's `ua`: replaces each learned transition by the acceleration of the loop that induced it.
class UnderApproximation {
public:
  /// `problem` is the forward problem; the relations and traces are of `direction`.
  UnderApproximation(const Task &task, const SafetyProblem &problem, Direction direction, const Relations &relations);

  /// `ua` of a loop, forward.
  Segment body(const Trace &loop);
  /// A counterexample along the trace, if one is found.
  std::optional<Run> counterexample(const Trace &trace);

  Growth growth() const { return growth_; }

private:
  struct Learned {
    Segment body;
    std::optional<Acceleration> acceleration;
  };
  const Learned &learned(RelationId id);

  Context context_;
  const SafetyProblem &problem_;
  Growth growth_;
  Direction direction_;
  const Relations &relations_;
  std::map<RelationId, Learned> learned_;
};

/// The run in a model of an unrolling whose step `i` is `steps[i]`.
Run expand(const SafetyProblem &problem, const std::vector<Segment> &steps, const Solver &model);

} // namespace trawl
