#include "src/passes/constraint.hpp"

#include "solver/term/substitution.hpp"
#include "solver/term/traverse.hpp"

#include <algorithm>

namespace trawl::passes {
namespace {

struct Interval {
  std::optional<Integer> low, high;

  void at_least(const Integer &bound) { low = low ? std::max(*low, bound) : bound; }
  void at_most(const Integer &bound) { high = high ? std::min(*high, bound) : bound; }
  void restrict(Formula literal) {
    const Integer bound = -literal.linear().constant();
    if (literal.negated()) return at_least(bound + 1);
    at_most(bound);
    if (literal.is_equality()) at_least(bound);
  }
  Formula decide(Formula atom) const {
    const Integer bound = -atom.linear().constant();
    if (low && *low > bound) return Formula::constant(false);
    if (atom.kind() == Kind::less_equal) return high && *high <= bound ? Formula() : atom;
    if (high && *high < bound) return Formula::constant(false);
    return low == bound && high == bound ? Formula() : atom;
  }
};

bool is_comparison(Formula atom) { return atom.kind() == Kind::less_equal || atom.kind() == Kind::equal; }

/// Sets of signs, and of the directions in which a variable may go.
constexpr unsigned positive = 1, negative = 2, both = 3;
unsigned flipped(unsigned signs, bool flip) { return flip && signs != both ? signs ^ both : signs; }

/// The directions in which a variable can leave an atom, which occurs with `signs`, at its best value.
unsigned harmless_directions(Formula atom, unsigned signs, Var var) {
  if (signs == both || atom.hides(var)) return 0;
  switch (atom.kind()) {
  case Kind::variable: return signs;
  case Kind::real_at_most:
  case Kind::less_equal: return flipped(signs, atom.linear().coefficient(var).sign() > 0);
  case Kind::real_equal:
  case Kind::equal: return signs == negative ? both : 0;
  case Kind::truth:
  case Kind::divides:
  case Kind::same:
  case Kind::conjunction:
  case Kind::ite: break;
  }
  return 0;
}

/// If `definition` says what `var` is, adds that to the substitution.
bool solve_for(Formula definition, Var var, Substitution &substitution) {
  if (definition.is_equation()) {
    if (definition.solves(var)) substitution.set(var, definition.solution(var));
    return definition.solves(var);
  }
  if (definition.kind() != Kind::ite || definition.children()[1] != !definition.children()[2]) return false;
  for (const int side : {0, 1}) {
    const Formula own = definition.children()[side], other = definition.children()[1 - side];
    if (own.kind() != Kind::variable || own.var() != var || std::ranges::binary_search(variables(other), var)) continue;
    substitution.set(var, other ^ (definition.negated() != own.negated()));
    return true;
  }
  return false;
}

} // namespace

std::optional<std::pair<Var, Var>> equated_variables(Formula conjunct) {
  if (conjunct.is_equation() && conjunct.applied() == nullptr) {
    const auto &sum = conjunct.linear().monomials();
    if (sum.size() == 2 && conjunct.linear().constant().is_zero() && sum[0].coefficient == -sum[1].coefficient &&
        sum[0].var.sort() == sum[1].var.sort())
      return std::pair(sum[0].var, sum[1].var);
  } else if (conjunct.kind() == Kind::ite && !conjunct.negated()) {
    const auto parts = conjunct.children();
    if (parts[0].kind() == Kind::variable && parts[1].kind() == Kind::variable && parts[1] == !parts[2])
      return std::pair(parts[0].var(), parts[1].var());
  }
  return std::nullopt;
}

std::vector<Var> defined_by(Formula part) {
  std::vector<Var> result;
  if (part.is_equation()) {
    for (const auto &[var, coefficient] : part.linear().monomials())
      if (part.solves(var)) result.push_back(var);
  } else if (part.kind() == Kind::ite && part.children()[1] == !part.children()[2]) {
    for (const int side : {0, 1}) {
      const Formula own = part.children()[side];
      if (own.kind() == Kind::variable && !std::ranges::binary_search(variables(part.children()[1 - side]), own.var()))
        result.push_back(own.var());
    }
  }
  return result;
}

Formula merge_bounds(const Context &context, Formula formula) {
  if (!formula.is_and()) return formula;
  TermStore &terms = context.terms;
  HashMap<Linear, Interval> intervals;
  HashSet<Formula> literals;
  std::vector<Formula> result, others;
  for (const Formula part : conjuncts(formula)) {
    if (part.kind() == Kind::less_equal || part.is_equality())
      intervals[part.linear().without_constant()].restrict(part);
    else if (part.is_literal())
      literals.insert(part);
    else
      others.push_back(part);
  }
  for (const auto &[sum, interval] : intervals) {
    if (interval.low && interval.high && *interval.low >= *interval.high) {
      result.push_back(interval.low == interval.high ? terms.eq(sum, *interval.low) : Formula::constant(false));
      continue;
    }
    if (interval.low) result.push_back(terms.ge(sum, *interval.low));
    if (interval.high) result.push_back(terms.le(sum, *interval.high));
  }
  const auto by_bounds = [&](Formula atom) {
    context.budget.spend(ticks_per_node);
    const auto found = is_comparison(atom) ? intervals.find(atom.linear().without_constant()) : intervals.end();
    return found == intervals.end() ? atom : found->second.decide(atom);
  };
  for (const Formula literal : literals) result.push_back(by_bounds(literal.positive()) ^ literal.negated());
  Rewriter decide(terms, [&](Formula atom) {
    return literals.contains(atom) || literals.contains(!atom) ? Formula::constant(literals.contains(atom))
                                                               : by_bounds(atom);
  });
  const bool decides = !result.empty();
  for (const Formula part : others) result.push_back(decides ? decide(part) : part);
  return terms.conjunction(std::move(result));
}

Formula drop_pure(const Context &context, Formula formula, const std::function<bool(Var)> &existential) {
  const std::vector<Formula> all = nodes(formula);
  context.budget.spend(all.size() * ticks_per_node);
  HashMap<Formula, unsigned> signs{{formula.positive(), flipped(positive, formula.negated())}};
  HashMap<Var, unsigned> directions;
  for (std::size_t i = all.size(); i-- > 0;) {
    const Formula node = all[i];
    const unsigned own = signs.at(node);
    for (const Formula child : node.children()) signs[child.positive()] |= flipped(own, child.negated());
    if (node.kind() == Kind::ite) signs[node.children()[0].positive()] = both;
    for_each_var(node, [&](Var var) {
      if (existential(var)) directions.try_emplace(var, both).first.value() &= harmless_directions(node, own, var);
    });
  }
  if (std::ranges::all_of(directions, [](const auto &entry) { return entry.second == 0; })) return formula;
  return Rewriter(context.terms, [&](Formula atom) {
    bool pure = false;
    for_each_var(atom, [&](Var var) { pure = pure || (existential(var) && directions.at(var) != 0); });
    return pure ? Formula::constant(signs.at(atom) == positive) : atom;
  })(formula);
}

Formula resolve_bounds(const Context &context, Formula formula, const std::function<bool(Var)> &existential) {
  std::vector<Formula> bounds, others;
  for (const Formula part : conjuncts(formula)) (part.kind() == Kind::less_equal ? bounds : others).push_back(part);
  const std::vector<Var> elsewhere = variables(context.terms.conjunction(others));
  for (const Var var : variables(context.terms.conjunction(bounds))) {
    if (!existential(var) || std::ranges::binary_search(elsewhere, var)) continue;
    context.budget.spend(5 * bounds.size());
    std::vector<Linear> lows, highs;
    std::vector<Formula> rest;
    bool exact = true;
    for (const Formula bound : bounds) {
      const Integer factor = bound.is_arithmetic() ? bound.excess().coefficient(var) : 0;
      exact = exact && abs(factor) <= 1 && !bound.hides(var);
      if (factor.is_zero())
        rest.push_back(bound);
      else
        (factor.sign() < 0 ? lows : highs).push_back(bound.excess());
    }
    if (!exact || lows.size() * highs.size() > lows.size() + highs.size()) continue;
    for (const Linear &low : lows)
      for (const Linear &high : highs) rest.push_back(context.terms.at_most_zero(low + high));
    bounds = std::move(rest);
  }
  others.insert(others.end(), bounds.begin(), bounds.end());
  return context.terms.conjunction(std::move(others));
}

Formula eliminate_guarded(const Context &context, Formula formula, const std::function<bool(Var)> &existential) {
  constexpr std::size_t widest = 6, most_uses = 8;
  const auto is_clause = [&](Formula part) {
    const auto flat = [](Formula child) {
      return child.is_literal() ||
             (child.kind() == Kind::ite && std::ranges::all_of(child.children(), &Formula::is_literal));
    };
    return part.is_or() && part.children().size() <= widest && std::ranges::all_of(part.children(), flat);
  };
  std::vector<Formula> clauses, others;
  for (const Formula part : conjuncts(formula)) (is_clause(part) ? clauses : others).push_back(part);
  if (clauses.size() < 2) return formula;
  const Formula rest = context.terms.conjunction(std::move(others));
  const std::vector<Var> elsewhere = variables(rest);
  HashMap<Var, std::vector<std::size_t>> uses;
  const auto note_uses = [&](std::size_t clause, const std::vector<Var> &vars) {
    context.budget.spend(widest * ticks_per_node);
    for (const Var var : vars)
      if (existential(var) && !std::ranges::binary_search(elsewhere, var)) uses[var].push_back(clause);
  };
  for (std::size_t i = 0; i < clauses.size(); ++i) note_uses(i, variables(clauses[i]));

  const auto eliminate = [&](Var var, Formula clause, Formula definition) {
    std::vector<std::size_t> users = uses.at(var);
    if (users.size() > most_uses) return false;
    std::erase_if(users, [&](std::size_t i) { return clauses[i].is_true(); });
    for (const Formula guard : clause.children()) {
      if (guard == !definition) continue;
      const auto guarded = [&](std::size_t i) {
        return clauses[i].is_or() && std::ranges::binary_search(clauses[i].children(), guard);
      };
      if (!std::ranges::all_of(users, guarded) || std::ranges::binary_search(variables(guard), var)) return false;
    }
    Substitution substitution(context.terms);
    if (!solve_for(definition, var, substitution)) return false;
    for (const std::size_t i : users) {
      clauses[i] = substitution(clauses[i]);
      if (!clauses[i].is_true()) note_uses(i, variables(definition));
    }
    return true;
  };
  bool changed = false;
  for (std::size_t i = 0; i < clauses.size(); ++i) {
    const Formula clause = clauses[i];
    if (!is_clause(clause)) continue;
    for (const Formula child : clause.children()) {
      if (!(!child).is_equation() && child.kind() != Kind::ite) continue;
      for (const Var var : variables(child))
        if (clauses[i] == clause && uses.contains(var) && eliminate(var, clause, !child)) changed = true;
    }
  }
  if (!changed) return formula;
  clauses.push_back(rest);
  return context.terms.conjunction(std::move(clauses));
}

} // namespace trawl::passes
