// Where every real is a multiple of one small unit, the system is one of integers, whose loops can be accelerated. Its
// runs are runs of the real system; its proofs are not.
#include "src/engine/reduce/multiples.hpp"

#include "solver/term/substitution.hpp"
#include "solver/term/traverse.hpp"
#include "src/engine/reduce/reduction.hpp"

namespace trawl {
namespace {

/// Enough for the constants of all atoms, and a point between any two.
Integer units_in_one(const RuleSystem &system) {
  constexpr std::size_t most_bits = 40;
  Integer units = 1;
  for (const Rule &rule : system.rules)
    for (const Formula node : nodes(rule.constraint))
      if (node.is_real() && units.bits() < most_bits) units = lcm(units, node.linear().content());
  return units * 2;
}

HornSystem in_units(const Context &context, const RuleSystem &system, const Integer &units) {
  TermStore &terms = context.terms;
  PlainNames names(context, [](Var var) { return var.is_real() ? Sort::integer : var.sort(); });
  const auto plain = std::ref(names);
  const auto applied = [&](LocationId location, Step step) {
    return names.applied(static_cast<PredicateId>(index(location)), system.arguments(location), step);
  };
  Rewriter scaled(terms, [&](Formula atom) {
    if (!atom.is_real()) return renamed(terms, atom, plain);
    std::vector<Monomial> parts = atom.linear().monomials();
    for (auto &[var, coefficient] : parts) coefficient *= var.is_real() ? 1 : units;
    return terms.like(atom, terms.operations.renamed({std::move(parts), atom.linear().constant() * units}, plain));
  });
  HornSystem clauses;
  for (const auto &[name, arguments] : system.locations) {
    Predicate &predicate = clauses.predicates.emplace_back(Predicate{name, {}});
    for (const Var var : arguments) predicate.sorts.push_back(plain(var).sort());
  }
  for (const Rule &rule : system.rules) {
    Clause clause{{}, scaled(rule.constraint), {}, clauses.clauses.size() + 1};
    if (rule.to) clause.head = applied(*rule.to, 1);
    for (const LocationId premise : rule.from) clause.body.push_back(applied(premise, 0));
    clauses.clauses.push_back(std::move(clause));
  }
  return clauses;
}

void to_reals(const RuleSystem &system, const Integer &units, Steps &steps) {
  for (auto &step : steps) {
    if (auto *repeat = std::get_if<Repeat>(&step)) {
      to_reals(system, units, repeat->steps);
      continue;
    }
    auto &[assertion, predicate, values, clause, assignment] = std::get<Inference>(step);
    for (std::size_t i = 0; i < values.size(); ++i)
      if (system.locations[index(*predicate)].arguments[i].is_real()) values[i] = values[i].divided(units);
  }
}

} // namespace

Verdict run_multiples(const Task &task) {
  const RuleSystem &system = task.system;
  const Integer units = units_in_one(system);
  ClauseVerdict verdict = task.solve_clauses(task.context, in_units(task.context, system, units),
                                             {"pdr", "bmc", "kind", "forward", "counters", "polynomials"});
  if (std::holds_alternative<LazyModel>(verdict)) return Unknown{"no counterexample keeps to multiples of one unit"};
  if (auto *derivation = std::get_if<Derivation>(&verdict)) to_reals(system, units, derivation->steps);
  return lifted(task, std::move(verdict), {},
                [&system](std::size_t rule) { return Replayed::linear(system.rules[rule]); });
}

} // namespace trawl
