#include "src/engine/reduce/reduction.hpp"

#include "solver/qe.hpp"
#include "solver/term/substitution.hpp"
#include "solver/term/traverse.hpp"
#include "src/engine/invariants/analysis.hpp"

namespace trawl {

Var PlainNames::operator()(Var var) {
  context_.budget.spend(20);
  const auto [name, is_new] = names_.try_emplace(var);
  if (is_new) name.value() = context_.terms.fresh(sort_of_(var), var.is_application() ? "" : context_.terms.name(var));
  return name->second;
}

Application PlainNames::applied(PredicateId predicate, const std::vector<Var> &arguments, Step step) {
  Application result{predicate, {}};
  for (const Var var : arguments) result.arguments.push_back((*this)(var.shifted(step)));
  return result;
}

Formula quantifier_free(const Context &context, const Definition &definition) {
  const HashSet<Var> parameters(definition.parameters.begin(), definition.parameters.end());
  const Keep is_parameter = [&](Var var) { return parameters.contains(var); };
  const bool is_plain = std::ranges::all_of(variables(definition.formula), is_parameter);
  return (is_plain ? definition.formula : qe(context, definition.formula, is_parameter)) ^ definition.complemented;
}

Formula applied_to(TermStore &terms, Formula formula, const std::vector<Var> &parameters,
                   const std::vector<Linear> &arguments) {
  Substitution substitution(terms);
  for (std::size_t i = 0; i < parameters.size(); ++i) {
    if (arguments[i].is_variable())
      substitution.rename(parameters[i], arguments[i].var());
    else
      substitution.set(parameters[i], arguments[i]);
  }
  return substitution(formula);
}

Safe lifted(LazyModel model, ModelLift lift) {
  return {[model = std::move(model), lift = std::move(lift)](const Context &context) {
    return lift(context, model(context));
  }};
}

Verdict lifted(const Task &task, ClauseVerdict verdict, ModelLift lift,
               const std::function<Replayed(std::size_t)> &meaning) {
  if (auto *model = std::get_if<LazyModel>(&verdict)) return lifted(std::move(*model), std::move(lift));
  if (auto *unknown = std::get_if<Unknown>(&verdict)) return *unknown;
  const auto counterexample = replay(task.context.budget, task.system, std::get<Derivation>(verdict), meaning);
  return counterexample ? task.refute(*counterexample) : Unknown{"a counterexample is too long to write out"};
}

std::vector<Formula> cheap_invariants(const Task &task) {
  Blackboard board;
  if (task.options.invariants) find_invariants({task.context, task.system, task.options, board});
  std::vector<Formula> known(task.system.locations.size());
  std::size_t position = 0;
  for (const auto &[location, formula] : board.invariants.read(position))
    known[index(location)] = task.context.terms.conjunction({known[index(location)], formula});
  return known;
}

std::size_t size_of(const RuleSystem &system) {
  std::size_t size = 0;
  for (const Rule &rule : system.rules) size += nodes(rule.constraint).size() + rule.from.size();
  return size;
}

} // namespace trawl
