// Finds the learned relation that makes an error trace spurious.
#pragma once

#include "src/engine/core/safety_problem.hpp"
#include "src/engine/core/task.hpp"
#include "src/engine/unroll/trace.hpp"

namespace trawl {

struct Blame {
  RelationId relation;
  /// A transitive relation that contains the relation's loop but not its step on the trace, if one was found.
  std::optional<Formula> strengthening;
};

/// Examines the learned transitions of a trace from the initial to the error states, the first one first. Either
/// iterating its loop cannot connect what comes before and after it, and an invariant of the loop says why; or the
/// iterations take its place on the trace. If no learned transition is left, the trace is a counterexample.
std::variant<Blame, Run> examine(const Task &task, const SafetyProblem &problem, const Relations &relations,
                                 Trace trace);

} // namespace trawl
