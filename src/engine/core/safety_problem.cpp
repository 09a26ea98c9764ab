#include "src/engine/core/safety_problem.hpp"

#include "solver/term/substitution.hpp"

namespace trawl {

SafetyProblem::SafetyProblem(TermStore &terms, const RuleSystem &system)
    : state(system.state), terms_(&terms), system_(&system) {
  if (system.locations.size() > 1) state.push_back(*(location = terms.fresh(Sort::integer, "location")));
  slots_.insert(state.begin(), state.end());
  read_state = [&system, counter = location](const Valuation &values) {
    return state_at(system, LocationId{counter ? static_cast<std::uint32_t>(values(*counter).integer().small()) : 0},
                    values);
  };
  std::vector<Formula> facts, steps, queries;
  for (const Rule &rule : system.rules) {
    if (rule.from.size() > 1) throw std::logic_error("a safety problem needs linear rules");
    if (rule.from.empty() && !rule.to) continue;
    const Formula before = rule.from.empty() ? Formula() : at(rule.from[0]);
    const Formula after = rule.to ? shifted(terms, at(*rule.to), 1) : Formula();
    (rule.from.empty() ? facts
     : rule.to         ? steps
                       : queries)
        .push_back(terms.conjunction({before, rule.constraint, after}));
  }
  const auto over_one_state = [&](std::vector<Formula> parts) {
    HashMap<Var, Var> own;
    return renamed(terms, terms.disjunction(std::move(parts)), [&](Var var) {
      if (is_state(var)) return var.at(0);
      if (!own.contains(var)) own.emplace(var, terms.fresh(var.sort()));
      return own.at(var);
    });
  };
  init = over_one_state(std::move(facts));
  error = over_one_state(std::move(queries));
  step = terms.disjunction(std::move(steps));
}

SafetyProblem SafetyProblem::reversed() const {
  SafetyProblem result = *this;
  result.direction = direction == Direction::forward ? Direction::backward : Direction::forward;
  std::swap(result.init, result.error);
  result.step = converse(step);
  return result;
}

Formula SafetyProblem::converse(Formula relation) const {
  return renamed(*terms_, relation, [&](Var var) { return is_state(var) ? var.at(1 - var.step()) : var; });
}

Formula SafetyProblem::at(LocationId id) const {
  return location ? terms_->eq(*location, static_cast<std::int64_t>(index(id))) : Formula();
}

} // namespace trawl
