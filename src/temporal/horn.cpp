#include "src/temporal/horn.hpp"

#include "solver/term/traverse.hpp"
#include "src/witness/write_out.hpp"

#include <algorithm>
#include <stdexcept>

namespace trawl::temporal {

SafetyQuestion::SafetyQuestion(const Context &context, const System &system) : context_(context), system_(system) {
  for (const Location &location : system.locations) declare(location.arguments);
  for (const Transition &rule : system.rules) add(reached(rule.from, 0), rule.constraint, reached(rule.to, 1));
  add(std::nullopt, {}, reached(system.entry, 0));
}

SafetyQuestion::Atom SafetyQuestion::reached(LocationId location, Step step) const {
  Atom atom{static_cast<PredicateId>(location), system_.arguments(location)};
  for (Var &var : atom.arguments) var = var.at(step);
  return atom;
}

PredicateId SafetyQuestion::declare(const std::vector<Var> &arguments) {
  Predicate &predicate = horn_.predicates.emplace_back("p" + std::to_string(horn_.predicates.size()));
  for (const Var var : arguments) predicate.sorts.push_back(var.sort());
  return static_cast<PredicateId>(horn_.predicates.size() - 1);
}

std::size_t SafetyQuestion::add(const std::optional<Atom> &body, Formula constraint, const std::optional<Atom> &head) {
  const auto flat = [&](Var var) {
    if (var.step() == 0) return var;
    const auto [found, is_new] = copies_.try_emplace(var);
    if (is_new) found.value() = context_.terms.fresh(var.sort());
    return found->second;
  };
  const auto applied = [&](const Atom &atom) {
    Application result{atom.predicate, atom.arguments};
    std::ranges::transform(result.arguments, result.arguments.begin(), flat);
    return result;
  };
  Clause clause{{}, renamed(context_.terms, constraint, flat), {}, horn_.clauses.size() + 1};
  if (body) clause.body.push_back(applied(*body));
  if (head) clause.head = applied(*head);
  context_.budget.spend(200 + 30 * conjuncts(constraint).size());
  horn_.clauses.push_back(std::move(clause));
  return horn_.clauses.size();
}

Answer SafetyQuestion::solve(const Settings &settings) {
  SolveOptions options = settings.horn;
  // The proof that the answer goes into is checked as a whole.
  options.check = options.engine.check = false;
  options.checker = {};
  options.on_standing = {};
  options.settings.jobs = 1;
  options.settings.memory = 0;
  options.settings.verbosity = 0;
  ++context_.statistics.counter("termination.questions");
  Statistics own;
  solution_ = trawl::solve(context_.with(context_.budget, own), horn_, options);
  context_.budget.poll();
  return solution_.answer();
}

Formula SafetyQuestion::meaning(const Atom &atom) {
  const Definition &definition =
      std::get<Interpretation>(solution_.witness(context_)).definitions[index(atom.predicate)];
  const Formula plain = projected(context_, definition.formula, only(definition.parameters));
  Substitution to_arguments(context_.terms);
  for (std::size_t i = 0; i < atom.arguments.size(); ++i)
    to_arguments.rename(definition.parameters[i], atom.arguments[i]);
  return to_arguments(plain) ^ definition.complemented;
}

Steps SafetyQuestion::derivation() {
  constexpr witness::Extent most{30000, 2000000};
  Derivation derivation = std::get<Derivation>(solution_.witness(context_));
  witness::write_out(context_.budget, derivation, most);
  return std::move(derivation.steps);
}

Stem SafetyQuestion::stem() {
  const Steps steps = derivation();
  return {values_of(std::get<Inference>(steps.front())), {steps.begin() + 1, steps.end() - 1}};
}

bool has_repeat(const Steps &steps) {
  return std::ranges::any_of(steps, [](const auto &step) { return std::holds_alternative<Repeat>(step); });
}

std::vector<Value> values_of(const Inference &inference) {
  std::vector<Value> values;
  values.reserve(inference.values.size());
  for (const Polynomial &value : inference.values) values.push_back(value.value());
  return values;
}

System system_of(TermStore &terms, const HornSystem &horn) {
  System system;
  // Locations share their first argument of each sort, their second and so on.
  std::map<Sort, std::vector<Var>> shared;
  for (const Predicate &predicate : horn.predicates) {
    Location &location = system.locations.emplace_back(predicate.name);
    std::map<Sort, std::size_t> used;
    for (const Sort sort : predicate.sorts) {
      if (used[sort] == shared[sort].size()) shared[sort].push_back(terms.fresh(sort));
      location.arguments.push_back(shared[sort][used[sort]++]);
    }
  }
  system.entry = static_cast<LocationId>(system.locations.size());
  system.locations.emplace_back();
  for (const Clause &clause : horn.clauses) {
    if (!clause.head) continue;
    if (clause.body.size() > 1) throw std::invalid_argument("a clause with several premises is no transition");
    Substitution to_arguments(terms);
    Cube parts{clause.constraint};
    const auto bind = [&](const Application &application, Step step) {
      const auto location = static_cast<LocationId>(application.predicate);
      for (std::size_t i = 0; i < application.arguments.size(); ++i) {
        const Var own = application.arguments[i], argument = system.arguments(location)[i].at(step);
        if (to_arguments.contains(own))
          parts.push_back(terms.same(own, argument));
        else
          to_arguments.rename(own, argument);
      }
      return location;
    };
    const LocationId from = clause.body.empty() ? system.entry : bind(clause.body.front(), 0),
                     to = bind(*clause.head, 1);
    system.rules.push_back({from, to, to_arguments(terms.conjunction(parts))});
  }
  return system;
}

} // namespace trawl::temporal
