#include "src/lower/term_table.hpp"

#include "solver/term/traverse.hpp"

#include <algorithm>

namespace trawl::lower {
namespace {

constexpr std::size_t long_sum = 64, wide_coefficient = 1024;
/// These two bound the recursion into choices.
constexpr std::uint32_t few_leaves = 64;
constexpr unsigned deepest_lift = 200;

} // namespace

std::size_t TermTable::Key::hash() const {
  if (term->shape == Shape::linear) return term->linear.hash();
  return mix(term->condition.hash(), Hash()(std::pair(term->first, term->second)));
}

bool TermTable::Key::operator==(const Key &other) const {
  const Term &a = *term, &b = *other.term;
  if (a.shape != b.shape || a.sort != b.sort) return false;
  if (a.shape == Shape::linear) return a.linear == b.linear;
  return a.condition == b.condition && a.first == b.first && a.second == b.second;
}

TermId TermTable::intern(Term term) {
  if (const auto found = unique_.find(Key{&term}); found != unique_.end()) return found->second;
  const auto id = static_cast<TermId>(table_.size());
  unique_.emplace(Key{&table_.emplace_back(std::move(term))}, id);
  return id;
}

TermId TermTable::as_real(TermId term) {
  const Term &node = at(term);
  if (is_real(term)) return term;
  if (node.constant_leaves <= 1) return make(linear(term), true);
  const TermId then = as_real(node.first);
  return ite(node.condition, then, as_real(node.second));
}

TermId TermTable::fraction(TermId numerator, const Integer &denominator) {
  numerator = as_real(numerator);
  Integer rest = denominator;
  if (Linear sum = at(numerator).linear; at(numerator).shape == Shape::linear && !rest.is_one()) {
    const Integer common = gcd(gcd(sum.content(), sum.constant()), rest);
    sum.divide(common);
    numerator = make(std::move(sum), true);
    rest = exact_div(rest, common);
  }
  return rest.is_one()
             ? numerator
             : intern({.shape = Shape::fraction, .sort = Sort::real, .first = numerator, .second = make(rest)});
}

std::pair<TermId, Integer> TermTable::as_fraction(TermId term) const {
  if (at(term).shape != Shape::fraction) return {term, 1};
  return {at(term).first, at(at(term).second).linear.constant()};
}

TermId TermTable::floor(TermId real) {
  const auto [numerator, denominator] = as_fraction(real);
  const Linear &sum = linear(numerator);
  if (!sum.has_real()) return quotient(make(sum), denominator);
  const TermId dividend = make(sum, true);
  return make(quotient_variable(
      intern({.shape = Shape::remainder, .sort = Sort::real, .first = dividend, .second = make(denominator)})));
}

Var TermTable::ranged(const Integer &low, const Integer &high, std::string_view name) {
  const Var var = roles_.fresh(Sort::integer, Role::definition, name);
  ranges_.try_emplace(var, low, high);
  return var;
}

Var TermTable::constrained(Sort sort, const std::function<Formula(Var)> &definition) {
  const Var var = roles_.fresh(sort, Role::definition);
  const Formula formula = definition(var);
  definitions_.emplace(var, Definition{.formula = formula});
  return var;
}

Var TermTable::deferred(std::function<Formula(Var)> definition) {
  const Var var = roles_.fresh(Sort::integer, Role::definition);
  definitions_.emplace(var, Definition{.deferred = std::move(definition)});
  return var;
}

TermId TermTable::make(Linear term, bool real) {
  if (!term.constant().is_small()) expansion_.charge_number(term.constant().bits());
  for (const Monomial &monomial : term.monomials())
    if (!monomial.coefficient.is_small()) expansion_.charge_number(monomial.coefficient.bits());
  const std::uint32_t leaves = term.is_constant() ? 1 : 0;
  return intern({.sort = real || term.has_real() ? Sort::real : term.sort(),
                 .linear = std::move(term),
                 .constant_leaves = leaves});
}

TermId TermTable::sum(std::span<const TermId> operands, bool subtract) {
  std::vector<Monomial> monomials;
  monomials.reserve(operands.size());
  Integer offset;
  for (std::size_t i = 0; i < operands.size(); ++i) {
    const Linear &part = linear(shortened(operands[i]));
    const bool negative = subtract && i > 0;
    for (const auto &[var, coefficient] : part.monomials())
      monomials.push_back({var, negative ? -coefficient : coefficient});
    offset += negative ? -part.constant() : part.constant();
  }
  return make({std::move(monomials), std::move(offset)}, is_real(operands[0]));
}

TermId TermTable::scaled(TermId term, const Integer &factor) {
  if (factor.is_one()) return term;
  const Term &node = at(term);
  if (node.constant_leaves <= 1) return make(linear(shortened(term)) * factor, is_real(term));
  const TermId then = scaled(node.first, factor);
  return ite(node.condition, then, scaled(node.second, factor));
}

std::optional<TermId> TermTable::product(TermId a, TermId b) {
  if (constant(b) != nullptr || (at(a).constant_leaves == 0)) std::swap(a, b);
  const Term &factor = at(a);
  if (factor.constant_leaves == 0) return std::nullopt;
  if (factor.shape == Shape::linear) return scaled(b, factor.linear.constant());
  expansion_.charge(1);
  const auto then = product(factor.first, b), otherwise = product(factor.second, b);
  if (!then || !otherwise) return std::nullopt;
  return ite(factor.condition, *then, *otherwise);
}

TermId TermTable::ite(Formula condition, TermId then, TermId otherwise) {
  if (condition.negated()) std::swap(then, otherwise);
  if (condition.kind() == Kind::truth || then == otherwise) return then;
  const std::uint32_t left = at(then).constant_leaves, right = at(otherwise).constant_leaves;
  return intern({.shape = Shape::choice,
                 .sort = at(then).sort,
                 .condition = condition.positive(),
                 .first = shortened(then),
                 .second = shortened(otherwise),
                 .constant_leaves = left != 0 && right != 0 && left + right <= few_leaves ? left + right : 0});
}

TermId TermTable::quotient(TermId term, const Integer &divisor) {
  if (const Integer *value = constant(term)) return make(euclidean_div(*value, divisor));
  if (divisor.is_unit()) return scaled(term, divisor);
  return make(Linear(quotient_variable(remainder(term, divisor))) * divisor.sign());
}

TermId TermTable::remainder(TermId term, const Integer &divisor) {
  if (const Integer *value = constant(term)) return make(mod(*value, divisor));
  if (divisor.is_unit()) return make(0);
  const TermId dividend = make(linear(shortened(term)));
  return intern({.shape = Shape::remainder, .first = dividend, .second = make(abs(divisor))});
}

TermId TermTable::shortened(TermId term) {
  if (at(term).shape != Shape::linear) return term;
  const std::vector<Monomial> &monomials = at(term).linear.monomials();
  const auto is_wide = [](const Monomial &monomial) {
    return !monomial.coefficient.is_small() && monomial.coefficient.bits() > wide_coefficient;
  };
  const bool cheap = monomials.size() <= long_sum && terms_.operations.size(at(term).linear) <= Operations::moderate &&
                     std::none_of(monomials.begin(), monomials.end(), is_wide);
  return cheap ? term : make(name(term));
}

const Integer *TermTable::constant(TermId term) const {
  return at(term).constant_leaves == 1 ? &at(term).linear.constant() : nullptr;
}

const Linear &TermTable::linear(TermId term) {
  Term &node = at(term);
  if (node.shape == Shape::linear || !node.linear.is_constant()) return node.linear;
  if (node.shape != Shape::remainder)
    node.linear = name(term);
  else
    node.linear = at(node.first).linear - Linear(quotient_variable(term)) * at(node.second).linear.constant();
  return node.linear;
}

Var TermTable::variable(TermId term) {
  const Linear &form = linear(term);
  return form.is_variable() && form.sort() == at(term).sort ? form.var() : name(term);
}

Var TermTable::variable(Formula formula) {
  if (formula.kind() == Kind::variable && !formula.negated() && roles_.is_plain(formula.var())) return formula.var();
  if (const auto found = formula_names_.find(formula); found != formula_names_.end()) return found->second;
  const Var var = roles_.fresh(Sort::boolean, Role::definition);
  formula_names_.emplace(formula, var);
  definitions_.emplace(var, Definition{.formula = terms_.iff(terms_.variable(var), formula)});
  return var;
}

Var TermTable::name(TermId term) {
  if (const auto found = names_.find(term); found != names_.end()) return found->second;
  const Var var = roles_.fresh(at(term).sort, Role::definition);
  names_.emplace(term, var);
  definitions_.emplace(var, Definition{.term = term});
  return var;
}

Var TermTable::quotient_variable(TermId remainder) {
  if (const auto found = quotients_.find(remainder); found != quotients_.end()) return found->second;
  const Var var = roles_.fresh(Sort::integer, Role::definition);
  quotients_.emplace(remainder, var);
  definitions_.emplace(var, Definition{.term = remainder, .is_quotient = true});
  return var;
}

/// Whether to move a comparison with `other` into the branches of `term`. A choice among a few constants always takes
/// it. Any other does so once, which keeps the formula linear in the shared form of the input.
bool TermTable::lifting(TermId term, TermId other, unsigned depth) const {
  const Term &node = at(term), &partner = at(other);
  if (node.shape != Shape::choice || depth >= deepest_lift) return false;
  if (node.constant_leaves != 0) return node.constant_leaves * partner.constant_leaves <= few_leaves;
  return node.lifted_in != command_;
}

Formula TermTable::compare(Comparison comparison, TermId a, TermId b, unsigned depth) {
  if (a == b) return Formula::constant(true);
  if (lifting(a, b, depth)) return lift(comparison, a, b, a, depth);
  if (lifting(b, a, depth)) return lift(comparison, a, b, b, depth);
  return atom(comparison, a, b);
}

/// `choice` is `a` or `b`.
Formula TermTable::lift(Comparison comparison, TermId a, TermId b, TermId choice, unsigned depth) {
  Term &node = at(choice);
  node.lifted_in = command_;
  // The other side is copied into both branches, so it must be small, and no further choice of its own.
  TermId other = shortened(choice == a ? b : a);
  const std::uint32_t cases = node.constant_leaves * at(other).constant_leaves;
  if (at(other).shape == Shape::choice && (cases == 0 || cases > few_leaves)) other = make(linear(other));
  const auto branch = [&](TermId leaf) {
    return choice == a ? compare(comparison, leaf, other, depth + 1) : compare(comparison, other, leaf, depth + 1);
  };
  const Formula then = branch(node.first);
  return terms_.ite(node.condition, then, branch(node.second));
}

Formula TermTable::atom(Comparison comparison, TermId a, TermId b) {
  if (comparison == Comparison::equal) {
    if (at(b).shape == Shape::remainder) std::swap(a, b);
    if (const Integer *rest = at(a).shape == Shape::remainder ? constant(b) : nullptr) {
      const Integer &modulus = at(at(a).second).linear.constant();
      if (rest->sign() < 0 || *rest >= modulus) return Formula::constant(false);
      return terms_.divides(modulus, at(at(a).first).linear - *rest);
    }
  }
  const Linear &left = linear(a), &right = linear(b);
  std::vector<Monomial> monomials;
  monomials.reserve(left.monomials().size() + right.monomials().size());
  for (const Monomial &monomial : left.monomials()) monomials.push_back(monomial);
  for (const auto &[var, coefficient] : right.monomials()) monomials.push_back({var, -coefficient});
  Linear difference(std::move(monomials), left.constant() - right.constant());
  return comparison == Comparison::equal ? terms_.zero(std::move(difference))
                                         : terms_.at_most_zero(std::move(difference));
}

/// Made on demand, so that a deep choice unfolds in stages and not by recursion.
Formula TermTable::definition(Var var) {
  if (const auto *range = find_value(ranges_, var))
    return terms_.conjunction({terms_.ge(var, range->first), terms_.le(var, range->second)});
  const Definition entry = definitions_.at(var);
  if (entry.formula) return *entry.formula;
  const Term &node = at(entry.term);
  Formula formula;
  if (entry.deferred) {
    formula = entry.deferred(var);
  } else if (entry.is_quotient) {
    const Linear &rest = linear(entry.term);
    formula = terms_.conjunction({terms_.ge(rest, 0), terms_.lt(rest, at(node.second).linear)});
  } else if (node.shape == Shape::fraction) {
    formula = compare(Comparison::equal, make(Linear(var) * at(node.second).linear.constant()), node.first);
  } else if (node.shape == Shape::choice) {
    formula = lift(Comparison::equal, make(var), entry.term, entry.term, 0);
  } else {
    formula = terms_.eq(var, linear(entry.term));
  }
  definitions_.at(var).formula = formula;
  return formula;
}

std::vector<Var> TermTable::dependencies(Formula formula, std::span<const Var> vars, const HashSet<Var> &known) {
  std::vector<Var> found;
  HashSet<Var> met;
  HashSet<Formula> seen;
  const auto note = [&](Var var) {
    if (roles_.has(Role::definition, var) && !known.contains(var) && met.insert(var).second) found.push_back(var);
  };
  const auto search = [&](Formula root) {
    post_order(
        root, [&](Formula node) { return !roles_.occurs(Role::definition, node) || seen.contains(node); },
        [&](Formula node) {
          seen.insert(node);
          for_each_var(node, note);
        });
  };
  for (const Var var : vars) note(var);
  search(formula);
  // NOLINTNEXTLINE(modernize-loop-convert): the search appends.
  for (std::size_t i = 0; i < found.size(); ++i) {
    expansion_.charge(1);
    search(definition(found[i]));
    if (const std::vector<Formula> *others = find_value(companions_, found[i])) std::ranges::for_each(*others, search);
  }
  return found;
}

} // namespace trawl::lower
