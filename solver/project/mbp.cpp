#include "solver/base/options.hpp"
#include "solver/hooks/parts.hpp"
#include "solver/num/rational.hpp"
#include "solver/project/compound.hpp"
#include "solver/project/reals.hpp"
#include "solver/term/store.hpp"
#include "solver/term/traverse.hpp"

#include <algorithm>

namespace trawl {
namespace {

/// Eliminates integer variables from a conjunction, exactly where that is cheap, and else by the one disjunct of
/// Cooper's method that the model satisfies.
class Projection {
public:
  Projection(const Context &context, const Valuation &model, const Keep &keep)
      : context_(context), value_(std::cref(model), &context.terms.operations), keep_(keep) {}

  void add(Formula literal) {
    const Linear &term = literal.linear();
    switch (literal.kind()) {
    case Kind::less_equal: return add({Kind::less_equal, literal.excess(), 0});
    case Kind::divides: return add({Kind::divides, term - mod(value_(term), literal.modulus()), literal.modulus()});
    case Kind::equal:
      return literal.negated() ? add({Kind::less_equal, term * -value_(term).sign() + 1, 0})
                               : add({Kind::equal, term, 0});
    case Kind::truth:
    case Kind::variable:
    case Kind::same:
    case Kind::real_at_most:
    case Kind::real_equal:
    case Kind::conjunction:
    case Kind::ite: throw std::logic_error("mbp needs literals of arithmetic here");
    }
  }

  void run(Cube &result) {
    // Unit equalities first: they cost nothing, and spare the others their divisibility constraints.
    for (bool progress = true; std::exchange(progress, false);)
      for (const Var var : order_)
        if (const auto used = gather(var); !used.empty())
          if (const auto equality = best_equality(var, used);
              equality && at(*equality).term.coefficient(var).is_unit()) {
            substitute(var, *equality, used);
            progress = true;
          }
    for (const Var var : order_) eliminate(var);
    for (const Constraint &constraint : constraints_) {
      if (constraint.kind == Kind::less_equal)
        result.push_back(context_.terms.at_most_zero(constraint.term));
      else if (constraint.kind == Kind::equal)
        result.push_back(context_.terms.zero(constraint.term));
      else if (constraint.kind == Kind::divides)
        result.push_back(context_.terms.divides(constraint.modulus, constraint.term));
    }
  }

private:
  /// Kind::truth marks one that is gone.
  struct Constraint {
    Kind kind;
    Linear term;
    Integer modulus;
  };
  using Indices = std::vector<std::size_t>;

  const Constraint &at(std::size_t index) const { return constraints_[index]; }
  Constraint take(std::size_t index) { return std::exchange(constraints_[index], {Kind::truth, {}, 0}); }

  void add(Constraint constraint) {
    context_.budget.spend(25 + 5 * constraint.term.monomials().size());
    if (constraint.kind == Kind::divides) {
      const Formula normal = context_.terms.divides(constraint.modulus, constraint.term);
      if (normal.kind() != Kind::divides) return;
      constraint = {Kind::divides, normal.linear() + (normal.negated() ? 1 : 0), normal.modulus()};
    } else if (constraint.term.is_constant()) {
      return;
    } else {
      constraint.term.divide(constraint.term.content());
    }
    for (const Monomial &part : constraint.term.monomials()) {
      if (part.var.is_application() || keep_(part.var)) continue;
      const auto [found, is_new] = uses_.try_emplace(part.var);
      if (is_new) order_.push_back(part.var);
      found.value().push_back(constraints_.size());
    }
    constraints_.push_back(std::move(constraint));
  }

  Indices gather(Var var) {
    Indices &used = uses_.find(var).value();
    std::erase_if(used, [&](std::size_t index) { return at(index).kind == Kind::truth; });
    return used;
  }

  std::optional<std::size_t> best_equality(Var var, const Indices &used) const {
    std::optional<std::size_t> best;
    const auto cost = [&](std::size_t index) {
      return std::pair(abs(at(index).term.coefficient(var)), at(index).term.monomials().size());
    };
    for (const std::size_t index : used)
      if (at(index).kind == Kind::equal && (!best || cost(index) < cost(*best))) best = index;
    return best;
  }

  void substitute(Var var, std::size_t equality, const Indices &used) { substitute(var, take(equality).term, used); }

  /// Eliminates by `definition = 0`.
  void substitute(Var var, Linear definition, const Indices &used) {
    if (definition.coefficient(var).sign() < 0) definition *= -1;
    const Integer scale = definition.coefficient(var);
    for (const std::size_t index : used) {
      Constraint constraint = take(index);
      if (constraint.kind == Kind::truth) continue;
      const Integer coefficient = constraint.term.coefficient(var);
      constraint.term *= scale;
      constraint.modulus *= scale;
      constraint.term.add(definition, -coefficient);
      add(std::move(constraint));
    }
    if (!scale.is_one()) add({Kind::divides, definition - Linear(var) * scale, scale});
  }

  void eliminate(Var var) {
    const Indices used = gather(var);
    if (const auto equality = best_equality(var, used)) return substitute(var, *equality, used);
    Indices lowers, uppers, congruences;
    Integer period = 1;
    for (const std::size_t index : used) {
      const Integer coefficient = at(index).term.coefficient(var);
      (at(index).kind == Kind::divides ? congruences : coefficient.sign() < 0 ? lowers : uppers).push_back(index);
      if (at(index).kind == Kind::divides)
        period = lcm(period, exact_div(at(index).modulus, gcd(at(index).modulus, coefficient)));
    }
    if (lowers.empty() || uppers.empty()) {
      for (const std::size_t index : lowers.empty() ? uppers : lowers) take(index);
      return eliminate_from_congruences(var, congruences);
    }
    if (congruences.empty() && resolve_all(var, lowers, uppers)) return;
    const Linear &bound = at(tightest(var, choose_side(var, lowers, uppers))).term;
    // The value nearest to the bound that has the model's residue satisfies all that the model's value does.
    substitute(var, bound + mod(-value_(bound), abs(bound.coefficient(var)) * period), used);
  }

  /// Exactly, by Cooper's theorem: two congruences on a variable are one on it and one without it.
  void eliminate_from_congruences(Var var, const Indices &congruences) {
    // That `modulus` divides `factor * var + rest`.
    Integer modulus = 1, factor = 1;
    Linear rest;
    for (const std::size_t index : congruences) {
      const Constraint next = take(index);
      const Integer other = next.term.coefficient(var);
      const Linear other_rest = next.term - Linear(var) * other;
      const Integer left = factor * next.modulus, right = other * modulus, common = gcd(left, right);
      const Integer reduced = abs(exact_div(right, common));
      const Integer p = reduced.is_one() ? 0 : mod_inverse(exact_div(left, common), reduced);
      const Integer q = exact_div(common - p * left, right);
      add({Kind::divides, rest * other - other_rest * factor, common});
      rest = rest * (p * next.modulus) + other_rest * (q * modulus);
      factor = common;
      modulus *= next.modulus;
    }
    add({Kind::divides, rest, gcd(modulus, factor)});
  }

  /// Pugh's dark shadow, which is exact for unit coefficients, if it is small and the model lies in it.
  bool resolve_all(Var var, const Indices &lowers, const Indices &uppers) {
    if (lowers.size() * uppers.size() > lowers.size() + uppers.size()) return false;
    std::vector<Linear> shadow;
    for (const std::size_t low : lowers)
      for (const std::size_t high : uppers) {
        const Integer a = -at(low).term.coefficient(var), b = at(high).term.coefficient(var);
        shadow.push_back(at(low).term * b + at(high).term * a + (a - 1) * (b - 1));
        if (value_(shadow.back()).sign() > 0) return false;
      }
    for (const Indices *side : {&lowers, &uppers})
      for (const std::size_t index : *side) take(index);
    for (Linear &term : shadow) add({Kind::less_equal, std::move(term), 0});
    return true;
  }

  const Indices &choose_side(Var var, const Indices &lowers, const Indices &uppers) const {
    using Choice = SolverOptions::mbp_bound_choice;
    if (context_.options.mbp_bound != Choice::fewer)
      return context_.options.mbp_bound == Choice::lower ? lowers : uppers;
    const auto cost = [&](const Indices &side) {
      return std::pair(abs(at(tightest(var, side)).term.coefficient(var)), side.size());
    };
    return cost(lowers) <= cost(uppers) ? lowers : uppers;
  }

  std::size_t tightest(Var var, const Indices &side) const {
    const auto slack = [&](std::size_t index) {
      return Rational(-value_(at(index).term), abs(at(index).term.coefficient(var)));
    };
    return *std::ranges::min_element(side, [&](std::size_t a, std::size_t b) { return slack(a) < slack(b); });
  }

  const Context &context_;
  Evaluator value_;
  const Keep &keep_;
  std::vector<Constraint> constraints_;
  HashMap<Var, Indices> uses_;
  std::vector<Var> order_;
};

/// Requires that no variable to eliminate is an array, of a datatype, or inside an application.
Cube project_numbers(const Context &context, const Cube &cube, const Valuation &model, const Keep &keep) {
  Cube result, affected;
  for (const Formula literal : cube) {
    bool kept = true;
    for_each_var(literal, [&](Var var) { kept = kept && keep(var); });
    if (kept)
      result.push_back(literal);
    else if (literal.kind() != Kind::variable) // A Boolean can take its value whatever the others are.
      affected.push_back(literal);
  }
  Projection projection(context, model, keep);
  for (const Formula literal : merge_bounds(context, affected)) projection.add(literal);
  projection.run(result);
  return merge_bounds(context, result);
}

} // namespace

Cube merge_bounds(const Context &context, const Cube &cube) {
  struct Range {
    std::optional<Integer> low, high;
    Formula low_literal, high_literal;
  };
  Cube result, reals;
  HashMap<Linear, std::size_t> place;
  std::vector<Range> ranges;
  for (const Formula literal : cube) {
    if (literal.kind() != Kind::less_equal && !literal.is_equality()) {
      if (!literal.is_true()) (literal.is_real() && !(!literal).is_equation() ? reals : result).push_back(literal);
      continue;
    }
    const auto [found, is_new] = place.try_emplace(literal.linear().without_constant(), ranges.size());
    Range &range = is_new ? ranges.emplace_back() : ranges[found->second];
    const Integer value = (literal.negated() ? 1 : 0) - literal.linear().constant();
    if ((literal.is_equality() || literal.negated()) && (!range.low || value > *range.low))
      range.low = value, range.low_literal = literal;
    if (!literal.negated() && (!range.high || value < *range.high)) range.high = value, range.high_literal = literal;
  }
  for (const auto &[low, high, low_literal, high_literal] : ranges) {
    if (low && high && *low > *high) return {Formula::constant(false)};
    if (low && high && *low == *high) {
      result.push_back(high_literal.is_equality() ? high_literal : context.terms.zero(high_literal.linear()));
      continue;
    }
    if (low) result.push_back(low_literal);
    if (high) result.push_back(high_literal);
  }
  if (!reals.empty() && !merge_real_bounds(context, reals, result)) return {Formula::constant(false)};
  context.budget.spend(12 * cube.size());
  std::sort(result.begin(), result.end());
  result.erase(std::unique(result.begin(), result.end()), result.end());
  return result;
}

Cube mbp(const Context &context, const Cube &cube, const Valuation &model, const Keep &keep) {
  if (const auto *other = replacement(context, &Parts::mbp)) return (*other)(context, cube, model, keep);
  const auto is_plain = [](Formula literal) { return !literal.has_term() || literal.is_plain_arithmetic(); };
  if (std::ranges::all_of(cube, is_plain)) return project_numbers(context, cube, model, keep);
  Model added;
  const Valuation all = [&](Var var) { return added.contains(var) ? added(var) : model(var); };
  const Keep kept = [&](Var var) { return !added.contains(var) && keep(var); };
  const auto is_compound = [](Formula literal) { return literal.applied() != nullptr || literal.kind() == Kind::same; };
  Cube rest = std::ranges::any_of(cube, is_compound) ? project_compounds(context, cube, model, keep, added) : cube;
  rest = project_reals(context, without_disequalities(context, std::move(rest), all), all, kept);
  rest = project_numbers(context, rest, all, kept);
  if (context.options.self_check && !std::ranges::all_of(rest, Evaluator(std::cref(model))))
    throw std::logic_error("a projection does not hold in its model");
  return rest;
}

Cube cvp(const Context &context, Formula formula, const Valuation &model, const Keep &keep) {
  return mbp(context, sip(context, formula, model), model, keep);
}

} // namespace trawl
