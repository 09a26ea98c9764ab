#include "solver/term/substitution.hpp"
#include "solver/term/traverse.hpp"
#include "src/chc/constraint.hpp"
#include "src/chc/passes.hpp"

#include <algorithm>

namespace trawl::chc {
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

Relation relation_of(const Workspace &work, Formula constraint, const Application *body, const Application *head) {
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

  Relation relation;
  HashMap<Var, Var> names;
  const auto bind = [&](const Application &application, Step step) {
    work.context.budget.spend(application.arguments.size() * 10);
    const std::vector<Var> &parameters = work.graph.node(application.predicate).parameters;
    for (std::size_t i = 0; i < parameters.size(); ++i) {
      const auto [known, is_new] = names.try_emplace(aliases.find(application.arguments[i]), parameters[i].at(step));
      if (is_new) continue;
      if (known->second.step() < step)
        relation.copies.push_back({parameters[i], known->second});
      else
        parts.push_back(terms.same(parameters[i].at(step), known->second));
    }
  };
  if (body != nullptr) bind(*body, 0);
  if (head != nullptr) bind(*head, 1);
  LocalSupply locals(work.graph.pool);
  parts.push_back(renamed(terms, constraint, [&](Var var) {
    work.context.budget.spend(ticks_per_node);
    const auto [name, is_new] = names.try_emplace(aliases.find(var));
    if (is_new) name.value() = locals.next(var.sort());
    return name->second;
  }));
  relation.constraint = terms.conjunction(std::move(parts));
  return relation;
}

/// Notes the names of the arguments where a predicate is first applied, and returns the predicate.
End end_of(const Workspace &work, const Application *application) {
  if (application == nullptr) return std::nullopt;
  std::vector<std::string> &names = work.graph.node(application->predicate).names;
  if (names.empty())
    for (const Var var : application->arguments) names.push_back(work.context.terms.name(var));
  return application->predicate;
}

} // namespace

void import_clauses(const Workspace &work, const HornSystem &system, const Linearised &linearised) {
  // Bodies first: they name arguments by variables, where heads often have terms.
  for (const Clause &clause : system.clauses)
    for (const Application &application : clause.body) end_of(work, &application);
  for (std::size_t i = 0; i < linearised.clauses.size(); ++i) {
    const LinearClause &linear = linearised.clauses[i];
    const Clause &clause = system.clauses[linear.clause];
    const Application *body = linear.kept ? &clause.body[*linear.kept] : nullptr;
    const Application *head = clause.head ? &*clause.head : nullptr;
    work.graph.edges.push_back({end_of(work, body), end_of(work, head),
                                relation_of(work, linear.constraint, body, head),
                                work.graph.history.add(FromClause{i})});
  }
}

} // namespace trawl::chc
