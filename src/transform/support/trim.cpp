#include "src/transform/support/trim.hpp"

#include "solver/solver.hpp"
#include "solver/term/traverse.hpp"
#include "src/transform/support/clauses.hpp"

namespace trawl::transform {

Interpretation trimmed(const Context &context, const HornSystem &system, Interpretation model) {
  TermStore &terms = context.terms;
  std::vector<Cube> spare;
  for (Definition &definition : model.definitions) {
    spare.push_back(conjuncts(quantifier_free(context, definition)));
    definition = {definition.parameters, {}};
  }
  const auto at = [&](const Application &application, Formula formula) {
    return applied_to(terms, formula, model.definitions[index(application.predicate)].parameters,
                      {application.arguments.begin(), application.arguments.end()});
  };
  const auto kept = [&](const Application &application) {
    return at(application, model.definitions[index(application.predicate)].formula);
  };
  // Takes the spare conjuncts without which the clause fails.
  const auto repair = [&](const Clause &clause) {
    Solver solver(context);
    solver.add(clause.constraint);
    if (clause.head) solver.add(!kept(*clause.head));
    std::vector<std::pair<std::size_t, Formula>> owners;
    Cube assumed;
    for (const Application &premise : clause.body) {
      solver.add(kept(premise));
      for (const Formula part : spare[index(premise.predicate)]) {
        owners.emplace_back(index(premise.predicate), part);
        assumed.push_back(at(premise, part));
      }
    }
    if (!solver.satisfiable()) return false;
    if (solver.satisfiable(assumed)) throw std::logic_error("a model violates a clause");
    for (std::size_t i = assumed.size(); i-- > 0;) {
      const Formula instance = std::exchange(assumed[i], Formula());
      if (!solver.satisfiable(assumed)) continue;
      assumed[i] = instance;
      const auto [predicate, part] = owners[i];
      model.definitions[predicate].formula = terms.conjunction({model.definitions[predicate].formula, part});
      std::erase(spare[predicate], part);
    }
    return true;
  };
  while (std::ranges::count_if(system.clauses, repair) > 0) continue;
  return model;
}

} // namespace trawl::transform
