#include "src/session/choices.hpp"

#include "solver/project/project.hpp"
#include "solver/solver.hpp"
#include "solver/term/substitution.hpp"
#include "src/witness/instance.hpp"

#include <algorithm>

namespace trawl::session {

// The steps become one formula, in which only the shared variables are common to all. Its projection holds for choices
// under which the same clauses derive `false`, whatever the other values are then.
std::optional<std::vector<Value>> Choices::avoiding(const Context &context, const lower::Clauses &source,
                                                    const Derivation &derivation) {
  TermStore &terms = context.terms;
  const std::vector<Var> &shared = clauses_.shared();
  const auto is_shared = [&](Var var) { return std::ranges::count(shared, var) > 0; };
  std::vector<Formula> parts;
  Model values;
  HashMap<GroundAtom, std::vector<Var>> facts;
  for (const auto &step : derivation.steps) {
    const auto *inference = std::get_if<Inference>(&step);
    if (inference == nullptr || (!inference->is_again() && !inference->clause)) return std::nullopt;
    if (inference->is_again()) continue;
    const Clause &clause = clauses_.system().clauses[*inference->clause];
    HashMap<Var, Var> copies;
    for (const Var var : witness::variables_of(source.system().clauses[*inference->clause])) {
      const Var copy = is_shared(var) ? var : terms.fresh(var.sort());
      values.set(copy, inference->assignment[copies.size()].value());
      copies.emplace(var, copy);
    }
    const auto copy = [&](Var var) { return copies.contains(var) ? copies.at(var) : var; };
    const auto copied = [&](const Application &application) {
      std::pair<GroundAtom, std::vector<Var>> result{{application.predicate, {}}, {}};
      for (const Var var : application.arguments) {
        result.first.values.emplace_back(values(copy(var)));
        result.second.push_back(copy(var));
      }
      return result;
    };
    context.budget.spend(100 * copies.size());
    parts.push_back(renamed(terms, clause.constraint, copy));
    for (const Application &premise : clause.body)
      if (const auto [fact, arguments] = copied(premise); facts.contains(fact))
        for (std::size_t i = 0; i < arguments.size(); ++i) parts.push_back(terms.same(arguments[i], facts.at(fact)[i]));
    if (clause.head) {
      auto [fact, arguments] = copied(*clause.head);
      facts.insert_or_assign(std::move(fact), std::move(arguments));
    }
  }
  // Steps that share no predicate may have assumed different choices, so the values are found anew.
  const Formula steps = terms.conjunction(std::move(parts));
  Solver search(context);
  search.add(steps);
  if (!search.satisfiable(source.choice(terms))) return std::nullopt;
  conditions_.push_back(!terms.conjunction(cvp(context, steps, search.model(), is_shared)));

  Solver solver(context);
  for (const Formula condition : conditions_) solver.add(condition);
  solver.add(clauses_.ranges());
  if (!solver.satisfiable()) return std::nullopt;
  std::vector<Value> choice;
  for (const Var var : shared) choice.push_back(solver.value(var));
  return choice;
}

} // namespace trawl::session
