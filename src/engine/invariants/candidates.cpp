#include "src/engine/invariants/candidates.hpp"

#include "solver/term/substitution.hpp"
#include "solver/term/traverse.hpp"

#include <algorithm>

namespace trawl {

namespace {

/// If the atom makes an argument of the head a remainder, that it is below the modulus.
std::optional<Formula> bound_on_remainder(TermStore &terms, Formula atom) {
  if (!atom.is_plain_arithmetic() || atom.is_inequality()) return std::nullopt;
  Integer modulus = atom.modulus();
  for (const Monomial &part : atom.linear().monomials()) modulus = std::max(modulus, abs(part.coefficient));
  const auto &[last, coefficient] = atom.linear().monomials().back();
  if (last.step() != 1 || !coefficient.is_unit() || modulus <= 2) return std::nullopt;
  return terms.lt(last.at(0), modulus);
}

} // namespace

std::vector<Cube> candidates_from_rules(const Context &context, const RuleSystem &system) {
  constexpr std::size_t most_candidates = 600;
  TermStore &terms = context.terms;
  const HashSet<Var> state(system.state.begin(), system.state.end());
  // Those of a location's own rules come first.
  std::vector<Cube> own(system.locations.size());
  Cube everywhere;
  for (const Rule &rule : system.rules)
    for (const Formula atom : nodes(rule.constraint)) {
      context.budget.spend(20);
      if (!atom.has_term()) continue;
      if (const std::optional<Formula> bound = bound_on_remainder(terms, atom))
        own[index(rule.to.value())].push_back(*bound);
      const std::vector<Var> vars = terms.operations.leaves(atom.linear());
      const Step step = vars.front().step();
      if (!std::ranges::all_of(vars, [&](Var var) { return state.contains(var.shifted(-step)); })) continue;
      everywhere.push_back(shifted(terms, atom, -step));
      own[index(step <= 0 ? rule.from.at(-step) : rule.to.value())].push_back(everywhere.back());
    }
  std::sort(everywhere.begin(), everywhere.end());
  everywhere.erase(std::unique(everywhere.begin(), everywhere.end()), everywhere.end());

  std::vector<Cube> result(system.locations.size());
  for (std::size_t i = 0; i < result.size(); ++i) {
    const HashSet<Var> arguments(system.locations[i].arguments.begin(), system.locations[i].arguments.end());
    HashSet<Formula> seen;
    for (const Cube *atoms : {&own[i], &everywhere})
      for (const Formula atom : *atoms) {
        context.budget.spend(10);
        if (result[i].size() >= most_candidates) break;
        const Linear &term = atom.linear();
        bool is_own = true;
        for_each_var(atom, [&](Var var) { is_own = is_own && arguments.contains(var); });
        if (!is_own) continue;
        Cube near{atom};
        if (atom.kind() == Kind::less_equal || atom.kind() == Kind::equal)
          near.insert(near.end(), {terms.le(term, -1), terms.le(term, 0)});
        if (atom.is_real()) near.insert(near.end(), {terms.le(term, 0), terms.ge(term, 0)});
        if (atom.kind() == Kind::less_equal) near.push_back(terms.le(term, 1));
        for (const Formula candidate : near)
          if (seen.insert(candidate.positive()).second) result[i].insert(result[i].end(), {candidate, !candidate});
      }
  }
  return result;
}

Cube candidates_from_state(TermStore &terms, const std::vector<Var> &arguments, const Valuation &state) {
  constexpr std::size_t few = 10;
  Cube result;
  std::vector<Var> integers;
  for (const Var var : arguments) {
    if (var.is_bool())
      result.push_back(terms.has_value(var, state(var)));
    else if (!var.is_compound())
      integers.push_back(var);
    for (const Var other : var.is_compound() ? std::span(arguments) : std::span<const Var>())
      if (other < var && other.sort() == var.sort() && state(other) == state(var))
        result.push_back(terms.same(var, other));
  }
  const auto bound = [&](const Linear &term) {
    const Rational value = Evaluator(std::cref(state)).exact(term);
    const Linear excess = term * value.denominator() - value.numerator();
    result.insert(result.end(), {terms.le(excess, 0), terms.ge(excess, 0)});
    for (const int sign : {1, -1})
      for (const int least : {0, 1}) result.push_back(terms.ge(term * sign, least));
  };
  for (std::size_t i = 0; i < integers.size(); ++i) {
    bound(integers[i]);
    for (std::size_t j = 0; j < i && integers.size() <= few; ++j) {
      if (integers[i].sort() != integers[j].sort()) continue;
      bound(Linear(integers[i]) - integers[j]);
      if (integers.size() <= few / 2) bound(Linear(integers[i]) + integers[j]);
    }
  }
  return result;
}

} // namespace trawl
