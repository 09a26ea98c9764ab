#include "src/engine/portfolio/verify.hpp"

#include "solver/solver.hpp"
#include "solver/term/substitution.hpp"
#include "solver/term/traverse.hpp"

#include <algorithm>

namespace trawl {

void verify_invariants(const Task &task, const Safe &safe) {
  const Stopwatch stopwatch(task.context.statistics.timer("verify"));
  const Context context = task.context.plain();
  std::size_t from_start = 0;
  const std::vector<Invariant> invariants =
      (safe.is_explicit ? safe : safe_by(task.system, task.board.invariants.read(from_start))).invariants(context);
  const Formula at_query = Formula::constant(!safe.is_explicit);
  for (const Rule &rule : task.system.rules) {
    const Formula after = rule.to ? invariants[index(*rule.to)].formula : at_query;
    if (after.is_true()) continue;
    Solver solver(context);
    for (std::size_t i = 0; i < rule.from.size(); ++i)
      solver.add(invariants[index(rule.from[i])].formula, premise_step(i));
    solver.add(rule.constraint);
    // One conjunct at a time is much quicker than their disjunction.
    const auto can_fail = [&](Formula part) { return solver.satisfiable(shifted(context.terms, !part, 1)); };
    if (std::ranges::any_of(conjuncts(after), can_fail))
      throw std::logic_error(rule.to ? "an invariant is not inductive" : "an invariant does not exclude a query");
  }
}

} // namespace trawl
