#include "src/engine/trl/sharing.hpp"

#include "solver/project/project.hpp"
#include "solver/solver.hpp"
#include "solver/term/substitution.hpp"

namespace trawl {

void suggest(const Task &task, const Trace &trace, Loop loop, Formula relation) {
  TermStore &terms = task.context.terms;
  const SafetyProblem &problem = task.problem();
  if (const Trace steps = slice(trace, loop); std::ranges::none_of(steps, &Transition::is_learned)) {
    std::vector<Formula> transitions;
    for (const Transition &step : steps) transitions.push_back(step.formula);
    task.board.loops.append({transitions});
  }
  std::vector<Formula> parts{shifted(terms, problem.init, -loop.start - 1), shifted(terms, relation, -1)};
  for (Step i = 0; i < loop.start; ++i) parts.push_back(shifted(terms, trace[i].formula, i - loop.start - 1));
  const Formula prefix = terms.conjunction(std::move(parts));
  Solver solver(task.context);
  if (!solver.satisfiable(prefix)) return;
  const LocationId location = problem.read_state(solver.model()).location;
  const auto is_argument = [&](Var var) { return std::ranges::count(task.system.arguments(location), var) > 0; };
  std::vector<Fact> facts;
  for (const Formula literal : cvp(task.context, prefix, solver.model(), is_argument))
    facts.push_back({location, literal});
  task.board.candidates.append(facts);
}

} // namespace trawl
