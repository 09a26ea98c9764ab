#include "src/engine/unroll/safety_problem.hpp"

#include "solver/term/substitution.hpp"

namespace trawl {

SafetyProblem::SafetyProblem(TermStore &terms, const LinearSystem &system)
    : state(system.state), terms_(&terms), system_(&system) {
  if (system.locations.size() > 1) state.push_back(*(location = terms.fresh(Sort::integer, "location")));
  slots_.insert(state.begin(), state.end());
  read_state = [&system, counter = location](const Valuation &values) {
    State result{LocationId{counter ? static_cast<std::uint32_t>(values(*counter).small()) : 0}, {}};
    for (const Var var : system.locations.at(index(result.location)).arguments) result.values.push_back(values(var));
    return result;
  };
  std::vector<Formula> facts, steps, queries;
  for (const Rule &rule : system.rules) {
    if (!rule.from && !rule.to) continue;
    const Formula before = rule.from ? at(*rule.from) : Formula();
    const Formula after = rule.to ? shifted(terms, at(*rule.to), 1) : Formula();
    (!rule.from ? facts : rule.to ? steps : queries).push_back(terms.conjunction({before, rule.constraint, after}));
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
