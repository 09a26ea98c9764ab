#include "src/temporal/relation.hpp"

#include "solver/qe.hpp"
#include "solver/term/equalities.hpp"
#include "solver/term/traverse.hpp"
#include "src/passes/constraint.hpp"
#include "src/temporal/probe.hpp"

#include <algorithm>
#include <ranges>

namespace trawl::temporal {

Keep only(const std::vector<Var> &variables, Step step) {
  return [step, kept = HashSet<Var>(variables.begin(), variables.end())](Var var) {
    return var.step() == step && kept.contains(var.at(0));
  };
}

Keep both_ends(const std::vector<Var> &before, const std::vector<Var> &after) {
  return [first = only(before), second = only(after, 1)](Var var) { return first(var) || second(var); };
}

bool speaks_only_of(Formula formula, const Keep &keep) {
  return std::ranges::all_of(variables(formula), std::cref(keep));
}

bool is_number(Var var) { return var.is_integer() || var.is_real(); }

std::vector<Arc> arcs_of(const std::vector<Transition> &rules) {
  std::vector<Arc> arcs;
  arcs.reserve(rules.size());
  for (const Transition &rule : rules) arcs.push_back({index(rule.from), index(rule.to), rule.fair});
  return arcs;
}

Formula falls(TermStore &terms, const Linear &before, const Linear &after) {
  return terms.conjunction({terms.ge(before, 0), terms.le(after, before - 1)});
}

Formula pinned(TermStore &terms, const std::vector<Var> &variables, const std::vector<Value> &values, Step step) {
  Cube parts;
  for (std::size_t i = 0; i < variables.size(); ++i) parts.push_back(terms.has_value(variables[i].at(step), values[i]));
  return terms.conjunction(std::move(parts));
}

std::vector<Value> values_of(const std::vector<Var> &variables, const Valuation &model, Step step) {
  std::vector<Value> values;
  values.reserve(variables.size());
  for (const Var var : variables) values.push_back(model(var.at(step)));
  return values;
}

Formula unchanged(TermStore &terms, const std::vector<Var> &variables, Step before, Step after) {
  Cube parts;
  for (const Var var : variables) parts.push_back(terms.same(var.at(before), var.at(after)));
  return terms.conjunction(std::move(parts));
}

Effect effect_of(const Context &context, Formula constraint, const std::vector<Var> &before) {
  Cube plain, branching;
  for (const Formula part : conjuncts(constraint)) (part.is_or() ? branching : plain).push_back(part);
  std::vector<Solved> solved;
  const Formula rest = eliminate_defined(context, context.terms.conjunction(plain), std::not_fn(only(before)), &solved);
  if (std::ranges::any_of(solved, &Solved::in_branch)) return {constraint};
  Effect effect;
  Substitution later(context.terms);
  for (const Solved &each : std::views::reverse(solved)) {
    if (each.var.is_bool())
      later.set(each.var, effect.truths[each.var] = later(each.formula));
    else
      later.set(each.var, effect.terms[each.var] = later(each.term));
  }
  effect.guard = context.terms.conjunction({rest, later(context.terms.conjunction(branching))});
  return effect;
}

Formula tidied(const Context &context, Formula formula, const Keep &keep) {
  const auto existential = [&](Var var) { return !keep(var); };
  formula = passes::merge_bounds(context, formula);
  formula = passes::merge_bounds(context, eliminate_defined(context, formula, existential));
  if (speaks_only_of(formula, keep)) return formula;
  formula = passes::resolve_bounds(context, passes::drop_pure(context, formula, existential), existential);
  return passes::merge_bounds(context, formula);
}

Formula projected(const Context &context, Formula formula, const Keep &keep) {
  formula = tidied(context, formula, keep);
  Cube kept, rest;
  for (const Formula part : conjuncts(formula)) (speaks_only_of(part, keep) ? kept : rest).push_back(part);
  if (rest.empty()) return formula;
  kept.push_back(qe(context, context.terms.conjunction(rest), keep));
  return context.terms.conjunction(kept);
}

Transition chained(const Context &context, const System &system, const Transition &first, const Transition &second) {
  TermStore &terms = context.terms;
  // The arguments between the steps, and the second step's locals.
  HashMap<Var, Var> renewed;
  const auto renew = [&](Var var) {
    const auto [found, is_new] = renewed.try_emplace(var.at(0));
    if (is_new) found.value() = terms.fresh(var.sort());
    return found->second;
  };
  const Formula early = renamed(terms, first.constraint, [&](Var var) { return var.step() == 1 ? renew(var) : var; });
  const Formula late = renamed(terms, second.constraint, [&](Var var) { return var.step() == 0 ? renew(var) : var; });
  context.budget.spend(200 + 60 * renewed.size());
  const Keep ends = both_ends(system.arguments(first.from), system.arguments(second.to));
  return {first.from, second.to, tidied(context, terms.conjunction({early, late}), ends), first.fair || second.fair};
}

Transition chained(const Context &context, const System &system, const std::vector<Transition> &path) {
  Transition result = path.front();
  for (const Transition &next : std::views::drop(path, 1)) result = chained(context, system, result, next);
  return result;
}

Formula preimage(const Context &context, const System &system, const Transition &rule, Formula states) {
  const Formula steps = context.terms.conjunction({rule.constraint, shifted(context.terms, states, 1)});
  return projected(context, steps, only(system.arguments(rule.from)));
}

std::vector<Formula> cubes_of(const Context &context, Formula formula) {
  constexpr std::size_t most_cubes = 32;
  const auto is_convex = [](Formula part) {
    return part.is_literal() && (part.kind() == Kind::same || !(!part).is_equation());
  };
  if (std::ranges::all_of(conjuncts(formula), is_convex)) return {formula};
  Solver solver(context);
  solver.add(formula);
  std::vector<Formula> cubes;
  while (cubes.size() <= most_cubes) {
    const Answer answer = check_briefly(context, solver);
    if (answer == Answer::unsat) return cubes;
    if (answer == Answer::unknown) break;
    cubes.push_back(context.terms.conjunction(merge_bounds(context, sip(context, formula, solver.model()))));
    solver.add(!cubes.back());
  }
  return {formula};
}

} // namespace trawl::temporal
