#include "src/engine/trl/refinement.hpp"

#include "solver/project/project.hpp"
#include "solver/solver.hpp"
#include "solver/term/substitution.hpp"
#include "solver/term/traverse.hpp"
#include "src/engine/invariants/analysis.hpp"
#include "src/engine/pdr/pdr.hpp"

#include <algorithm>

namespace trawl {
namespace {

/// The cases of the states before and after step `cut` that the solver's model is in.
std::pair<Formula, Formula> around(const Context &context, const SafetyProblem &problem, const Trace &trace, Step cut,
                                   const Solver &solver) {
  const auto project = [&](Formula end, Step end_state, Step from, Step to, Step kept) {
    Cube literals;
    for (const Formula literal : solver.implicant(end, end_state))
      literals.push_back(shifted(context.terms, literal, end_state - kept));
    for (Step i = from; i < to; ++i)
      for (const Formula literal : conjuncts(shifted(context.terms, trace[i].formula, i - kept)))
        literals.push_back(literal);
    return context.terms.conjunction(
        mbp(context, literals, solver.model(kept), [&](Var var) { return var.step() == 0 && problem.is_state(var); }));
  };
  const auto depth = static_cast<Step>(trace.size());
  return {project(problem.init, 0, 0, cut, cut), project(problem.error, depth, cut + 1, depth, cut + 1)};
}

/// Whether one or more iterations of `body` lead from `before` to `after`.
Verdict iterate(const Task &task, const SafetyProblem &problem, Formula before, Formula body, Formula after,
                Formula &invariant) {
  constexpr std::uint64_t effort = 3000000;
  TermStore &terms = task.context.terms;
  HashMap<Var, Var> local;
  for (const Var var : problem.state) local.emplace(var, terms.fresh(var.sort()));
  const Formula first =
      renamed(terms, terms.conjunction({before, body}), [&](Var var) { return var.step() == 0 ? local.at(var) : var; });
  const LocationId head{0};
  const RuleSystem loop{
      problem.state, {{"loop", problem.state}}, {{{}, head, first}, {{head}, head, body}, {{head}, {}, after}}};
  Blackboard board;
  // A learned relation can take no quantifier.
  EngineOptions options = task.options;
  options.quantify = false;
  const Task inner{task.context, loop, options, board};
  Verdict verdict;
  task.context.budget.attempt(effort / 4, [&] { verdict = find_invariants(inner); });
  if (std::holds_alternative<Unknown>(verdict)) task.context.budget.attempt(effort, [&] { verdict = run_pdr(inner); });
  const Safe *safe = std::get_if<Safe>(&verdict);
  if (safe == nullptr) return verdict;

  // Few conjuncts make a general reason: keep those that excluding `after` needs, and that they need in turn.
  const std::vector<Formula> parts = conjuncts(safe->invariants(task.context).front().formula);
  Solver solver(task.context);
  std::vector<Formula> needed;
  const auto justify = [&](Formula refuted) {
    std::vector<Formula> assumptions = needed;
    assumptions.push_back(refuted);
    if (!solver.satisfiable(assumptions)) return;
    assumptions.insert(assumptions.end(), parts.begin(), parts.end());
    if (solver.satisfiable(assumptions)) throw std::logic_error("an invariant of a loop is not inductive");
    for (const Formula part : solver.core())
      if (part != refuted && std::ranges::count(needed, part) == 0) needed.push_back(part);
  };
  justify(after);
  for (std::size_t i = 0; i < needed.size(); ++i) justify(terms.conjunction({body, !shifted(terms, needed[i], 1)}));
  invariant = terms.conjunction(needed);
  return verdict;
}

} // namespace

std::variant<Blame, Run> examine(const Task &task, const SafetyProblem &problem, const Relations &relations,
                                 Trace trace) {
  constexpr std::size_t longest_trace = 300;
  constexpr int most_expansions = 12;
  const Context &context = task.context;
  const Stopwatch stopwatch(context.statistics.timer("trl.refine"));
  const RelationId outermost = std::ranges::max(trace, {}, &Transition::relation).relation;
  for (int round = 0; round < most_expansions && trace.size() <= longest_trace; ++round) {
    const auto depth = static_cast<Step>(trace.size());
    Solver solver(context);
    solver.add(problem.init);
    for (Step i = 0; i < depth; ++i) solver.add(trace[i].formula, i);
    solver.add(problem.error, depth);
    if (!solver.satisfiable()) break;
    const auto learned = std::ranges::find_if(trace, &Transition::is_learned);
    if (learned == trace.end()) {
      Run run;
      for (Step i = 0; i <= depth; ++i)
        run.emplace_back(problem.read_state(solver.model(problem.direction == Direction::forward ? i : depth - i)));
      return run;
    }
    const Relation &relation = relations[learned->relation];
    const auto [before, after] = around(context, problem, trace, static_cast<Step>(learned - trace.begin()), solver);
    Formula invariant;
    const Verdict verdict = iterate(task, problem, before, relation.body, after, invariant);
    if (std::holds_alternative<Unknown>(verdict)) return Blame{learned->relation, std::nullopt};
    if (std::holds_alternative<Safe>(verdict)) {
      const bool holds_before = !Solver(context).satisfiable(context.terms.conjunction({before, !invariant}));
      const Formula premise = holds_before ? invariant : context.terms.disjunction({before, invariant});
      return Blame{learned->relation, context.terms.implies(premise, shifted(context.terms, invariant, 1))};
    }
    auto place = trace.erase(learned);
    for (std::size_t i = 0; i < std::get<Unsafe>(verdict).counterexample.at(0).run.size(); ++i)
      place = trace.insert(place, relation.loop.begin(), relation.loop.end());
  }
  return Blame{outermost, std::nullopt};
}

} // namespace trawl
