#include "solver/term/substitution.hpp"
#include "solver/term/traverse.hpp"
#include "src/passes/constraint.hpp"
#include "src/passes/passes.hpp"

#include <algorithm>

namespace trawl::passes {
namespace {

/// Classes of equal variables. Generated clauses are mostly such equalities, and this is their cheapest way out.
class Aliases {
public:
  Var find(Var var) {
    Var root = var;
    for (auto up = parents_.find(root); up != parents_.end(); up = parents_.find(root)) root = up->second;
    while (var != root) var = std::exchange(parents_.at(var), root);
    return root;
  }
  void unite(Var a, Var b) {
    a = find(a);
    b = find(b);
    if (a != b) parents_.emplace(a, b);
  }

private:
  HashMap<Var, Var> parents_;
};

Effect effect_of(const Workspace &work, const Clause &clause) {
  Formula constraint = clause.constraint;
  TermStore &terms = work.context.terms;
  Aliases aliases;
  std::vector<Formula> parts = conjuncts(constraint);
  if (work.options.equalities)
    std::erase_if(parts, [&](Formula part) {
      const auto pair = equated_variables(part);
      if (pair) aliases.unite(pair->first, pair->second);
      return pair.has_value();
    });
  constraint = terms.conjunction(std::exchange(parts, {}));

  Effect effect;
  HashMap<Var, Var> names;
  const auto bind = [&](const Application &application, Step step) {
    work.context.budget.spend(application.arguments.size() * 10);
    const std::vector<Var> &parameters = work.graph.node(application.predicate).parameters;
    for (std::size_t i = 0; i < parameters.size(); ++i) {
      const auto [known, is_new] = names.try_emplace(aliases.find(application.arguments[i]), parameters[i].at(step));
      if (is_new) continue;
      if (known->second.step() < step)
        effect.copies.push_back({parameters[i], known->second});
      else
        parts.push_back(terms.same(parameters[i].at(step), known->second));
    }
  };
  for (std::size_t i = 0; i < clause.body.size(); ++i) bind(clause.body[i], premise_step(i));
  if (clause.head) bind(*clause.head, 1);
  LocalSupply locals(work.graph.pool);
  parts.push_back(renamed(terms, constraint, [&](Var var) {
    work.context.budget.spend(ticks_per_node);
    const auto [name, is_new] = names.try_emplace(aliases.find(var));
    if (is_new) name.value() = locals.next(var.sort());
    return name->second;
  }));
  effect.constraint = terms.conjunction(std::move(parts));
  return effect;
}

/// Notes the names of the arguments where a predicate is first applied, and returns the predicate.
PredicateId end_of(const Workspace &work, const Application &application) {
  std::vector<std::string> &names = work.graph.node(application.predicate).names;
  if (names.empty())
    for (const Var var : application.arguments) names.push_back(work.context.terms.name(var));
  return application.predicate;
}

} // namespace

void import_clauses(const Workspace &work, const HornSystem &system) {
  // Bodies first: they name arguments by variables, where heads often have terms.
  for (const Clause &clause : system.clauses)
    for (const Application &application : clause.body) end_of(work, application);
  for (std::size_t i = 0; i < system.clauses.size(); ++i) {
    const Clause &clause = system.clauses[i];
    Edge edge{{}, {}, effect_of(work, clause), work.graph.history.add(FromClause{i})};
    for (const Application &application : clause.body) edge.from.push_back(application.predicate);
    if (clause.head) edge.to = end_of(work, *clause.head);
    work.graph.edges.push_back(std::move(edge));
  }
}

} // namespace trawl::passes
