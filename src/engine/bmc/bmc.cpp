// Bounded model checking, and k-induction (Sheeran, Singh and Stålmarck, FMCAD 2000).
#include "src/engine/bmc/bmc.hpp"

#include "solver/qe.hpp"
#include "src/engine/unroll/unrolling.hpp"

namespace trawl {
namespace {

void unroll(Unrolling &unrolling, const SafetyProblem &problem) {
  unrolling.extend();
  unrolling.add(problem.step, unrolling.depth() - 1);
}

std::optional<Verdict> counterexample(const Task &task, Unrolling &unrolling) {
  task.say(1, [&] { return "depth " + std::to_string(unrolling.depth()); });
  ++task.context.statistics.counter("bmc.depth");
  Run run;
  if (!unrolling.reaches_error([&] { run = unrolling.run(); })) return std::nullopt;
  return task.refute(std::move(run));
}

} // namespace

Verdict run_bmc(const Task &task) {
  const SafetyProblem &problem = task.problem();
  Unrolling unrolling(task, problem, Unrolling::Steps::permanent);
  for (Step next_test = 1;;) {
    unrolling.adopt_invariants();
    if (auto verdict = counterexample(task, unrolling)) return *verdict;
    unroll(unrolling, problem);
    if (unrolling.depth() < next_test) continue;
    if (!unrolling.solver().satisfiable()) return unrolling.proof();
    next_test += 1 + next_test / 2;
  }
}

// The induction step is unrolled backward from the error states, so that each round only adds to it. It covers the
// base case too: a shortest counterexample is a run of it that ends in an initial state.
Verdict run_kind(const Task &task) {
  constexpr std::uint64_t elimination_effort = 3000000;
  const SafetyProblem &forward = task.problem(), problem = forward.reversed();
  Formula error = Formula::constant(false);
  task.context.budget.attempt(elimination_effort, [&] {
    error = qe(task.context, forward.error, [&](Var var) { return forward.is_state(var); });
  });
  Unrolling unrolling(task, problem, Unrolling::Steps::permanent);
  while (true) {
    unrolling.adopt_invariants();
    if (auto verdict = counterexample(task, unrolling)) return *verdict;
    unroll(unrolling, problem);
    unrolling.add(!error, unrolling.depth());
    if (!unrolling.solver().satisfiable()) return unrolling.proof();
  }
}

} // namespace trawl
