#include "src/engine/trl/restarts.hpp"

#include "solver/base/options.hpp"
#include "solver/term/traverse.hpp"
#include "src/engine/trl/narration.hpp"
#include "src/engine/trl/trl.hpp"

namespace trawl {
namespace {

/// Changes the projections and the search for another attempt, where the user has left the choice open.
void vary(std::int64_t attempt, SolverOptions &solver, EngineOptions &engine) {
  const auto open = [&](std::string_view option) { return !engine.chosen.contains(option); };
  solver.seed += attempt;
  if (attempt % 2 == 1 && open("project.sip")) solver.sip = SolverOptions::sip_choice::all;
  if (attempt % 3 == 1 && open("trl.signs")) engine.split_signs = false;
  if (attempt % 3 == 2 && open("search.phase")) solver.phase = SolverOptions::phase_choice::first;
}

Verdict run_with_restarts(const Task &task, const SafetyProblem &problem) {
  narrate_problem(task, problem);
  std::uint64_t ticks = 30000000 + 2000 * nodes(problem.step).size();
  for (std::int64_t attempt = 0;; ++attempt, ticks += ticks / 2) {
    SolverOptions solver_options = task.context.options;
    EngineOptions options = task.options;
    vary(attempt, solver_options, options);
    const Task varied = task.with(solver_options, options);
    Verdict verdict;
    task.context.budget.attempt(options.restart ? ticks : UINT64_MAX, [&] { verdict = run_trl(varied, problem); });
    if (!options.restart || !std::holds_alternative<Unknown>(verdict)) return verdict;
    ++task.context.statistics.counter("trl.restarts");
    task.say(1, [] { return "restart with other projections"; });
  }
}

} // namespace

Verdict run_forward_trl(const Task &task) { return run_with_restarts(task, task.problem()); }
Verdict run_backward_trl(const Task &task) { return run_with_restarts(task, task.problem().reversed()); }

} // namespace trawl
