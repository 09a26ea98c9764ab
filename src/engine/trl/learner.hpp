#pragma once

#include "src/engine/accel/under_approximation.hpp"
#include "src/engine/trl/refinement.hpp"
#include "src/engine/unroll/learning_unrolling.hpp"

namespace trawl {

/// The steps of TRL that decide which relations there are: finding a loop, learning from it, and making amends when an
/// error trace uses what was learned.
class Learner {
public:
  Learner(const Task &task, const SafetyProblem &problem, LearningUnrolling &unrolling);

  /// Adds the trace to the dependency graph first.
  std::optional<Loop> find_loop(const Trace &trace);
  /// Requires the model that the trace is of.
  RelationId learn(const Trace &trace, Loop loop);
  /// Nothing if the search can go on.
  std::optional<Verdict> handle_error(const Trace &trace);

private:
  bool runs_twice(const Trace &trace, Loop loop);
  /// The loop may gain the literals of a case that is split off.
  Formula closure(Cube &loop, const Valuation &ends);
  Formula built_in_closure(Cube &loop, const Valuation &ends);
  void refine(const Blame &blame);

  const Task &task_;
  const Context &context_;
  const SafetyProblem &problem_;
  LearningUnrolling &unrolling_;
  UnderApproximation under_;
  DependencyGraph graph_;
  /// The loops whose relations were withdrawn, or that cannot run twice.
  HashSet<std::size_t> banned_;
  HashSet<std::size_t> repeatable_;
};

} // namespace trawl
