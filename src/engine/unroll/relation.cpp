#include "src/engine/unroll/relation.hpp"

#include "solver/project/project.hpp"
#include "solver/solver.hpp"
#include "solver/term/substitution.hpp"
#include "solver/term/traverse.hpp"

namespace trawl {

std::optional<Formula> case_at(const Context &context, const SafetyProblem &problem, Formula relation,
                               const Valuation &ends) {
  const Keep is_state = [&](Var var) { return problem.is_state(var); };
  Evaluator holds(std::cref(ends));
  bool has_extra = false;
  for (const Formula part : conjuncts(relation)) {
    context.budget.spend(15);
    bool plain = true;
    if (part.is_literal())
      for_each_var(part, [&](Var var) { plain = plain && is_state(var); });
    else
      plain = std::ranges::all_of(variables(part), is_state);
    if (plain && !holds(part)) return std::nullopt;
    has_extra = has_extra || !plain;
  }
  if (!has_extra) return relation;
  Substitution fix(context.terms);
  for (const Var var : variables(relation))
    if (is_state(var)) fix.assign(var, ends(var));
  const Formula rest = fix(relation);
  Solver extra(context);
  if (rest.is_false() || !extra.satisfiable(rest)) return std::nullopt;
  const Valuation extended = [&](Var var) { return is_state(var) ? ends(var) : extra.value(var); };
  return context.terms.conjunction(cvp(context, relation, extended, is_state));
}

// Two steps must be one, whose extra variables are existential: so the pairs of ends are covered case by case.
std::optional<bool> is_transitive(const Context &context, const SafetyProblem &problem, Formula relation) {
  constexpr std::uint64_t effort = 20000000;
  const auto across = [](Var var) { return var.at(2 * var.step()); };
  bool transitive = true;
  const bool decided = context.budget.attempt(effort, [&] {
    Solver twice(context);
    twice.add(relation, 0);
    twice.add(relation, 1);
    while (transitive && twice.satisfiable()) {
      const auto once = case_at(context, problem, relation, [&](Var var) { return twice.value(across(var)); });
      transitive = once.has_value();
      if (once) twice.add(!renamed(context.terms, *once, across));
    }
  });
  return decided ? std::optional(transitive) : std::nullopt;
}

} // namespace trawl
