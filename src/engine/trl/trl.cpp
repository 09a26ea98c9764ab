// Transitive Relation Learning: Algorithm 2 of Frohn and Giesl, "Infinite State Model Checking by Learning Transitive
// Relations" (2025), with its line numbers. Steps count from 0 here, and from 1 in the paper and in messages.
#include "src/engine/trl/trl.hpp"

#include "src/engine/trl/learner.hpp"
#include "src/engine/trl/narration.hpp"

namespace trawl {

Verdict run_trl(const Task &task, const SafetyProblem &problem) {
  LearningUnrolling unrolling(task, problem); // lines 1 and 2
  Learner learner(task, problem, unrolling);
  for (bool grown = true;;) { // line 3
    grown = unrolling.adopt_invariants() || grown;
    // Lines 4 and 5: is an error state reachable? A prefix that backtracking leaves has been checked already.
    if (Trace trace; grown && unrolling.reaches_error([&] { trace = unrolling.trace(); })) {
      if (auto verdict = learner.handle_error(trace)) return *verdict;
      continue;
    }

    // Lines 6 to 9: one more step, by τ or any learned relation, with its blocking clauses.
    unrolling.unroll();
    if (!unrolling.solver().satisfiable()) { // line 10
      narrate_exhaustion(task, unrolling.depth());
      return unrolling.proof();
    }

    const Trace trace = unrolling.trace(); // line 11
    narrate_trace(task, trace);
    const std::optional<Loop> loop = learner.find_loop(trace); // line 12
    grown = !loop;
    if (!loop) continue;

    const Valuation ends = unrolling.ends(*loop); // line 13: σ_loop
    auto cover = unrolling.find_cover(ends);      // line 14: the redundancy check
    const bool redundant = cover.has_value();
    if (!redundant) cover = unrolling.cover(learner.learn(trace, *loop), ends); // lines 15 to 17
    unrolling.block(*loop, cover.value());                                      // line 18
    narrate_blocking(task, *loop, *cover, redundant);
    unrolling.backtrack(task.options.rewind && !redundant ? 0 : loop->start); // line 19
  }
}

} // namespace trawl
