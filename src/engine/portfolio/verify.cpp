#include "src/engine/portfolio/verify.hpp"

#include "solver/solver.hpp"
#include "solver/term/substitution.hpp"
#include "solver/term/traverse.hpp"

#include <algorithm>

namespace trawl {
namespace {

/// `at_query` is `false` if the invariants must exclude the queries.
void verify_rules(const Context &context, const RuleSystem &system, const std::vector<Invariant> &invariants,
                  Formula at_query) {
  for (const Rule &rule : system.rules) {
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

} // namespace

Verification verification_of(const Task &task, const Safe &safe) {
  std::size_t from_start = 0;
  const bool is_whole = safe.is_cheap_to_verify;
  return [&system = task.system, is_whole, earlier = safe.verify,
          invariants =
              is_whole ? safe.invariants : safe_by(task.system, task.board.invariants.read(from_start)).invariants](
             const Context &context) {
    if (earlier) earlier(context);
    const Stopwatch stopwatch(context.statistics.timer("verify"));
    verify_rules(context.plain(), system, invariants(context.plain()), Formula::constant(!is_whole));
  };
}

void verify_invariants(const Task &task, const Safe &safe) { verification_of(task, safe)(task.context); }

} // namespace trawl
