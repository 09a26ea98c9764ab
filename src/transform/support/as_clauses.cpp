#include "src/transform/support/as_clauses.hpp"

#include "solver/term/substitution.hpp"
#include "src/transform/support/clauses.hpp"

namespace trawl::transform {

HornSystem as_clauses(const Context &context, const RuleSystem &system) {
  HornSystem result;
  for (const auto &[name, arguments] : system.locations) {
    Predicate &predicate = result.predicates.emplace_back(Predicate{name, {}});
    for (const Var var : arguments) predicate.sorts.push_back(var.sort());
  }
  PlainNames names(context);
  const auto applied = [&](LocationId location, Step step) {
    return names.applied(static_cast<PredicateId>(index(location)), system.arguments(location), step);
  };
  for (const Rule &rule : system.rules) {
    Clause clause{{}, renamed(context.terms, rule.constraint, std::ref(names)), {}, result.clauses.size() + 1};
    if (rule.to) clause.head = applied(*rule.to, 1);
    for (const LocationId premise : rule.from)
      clause.body.push_back(applied(premise, premise_step(clause.body.size())));
    result.clauses.push_back(std::move(clause));
  }
  return result;
}

} // namespace trawl::transform
