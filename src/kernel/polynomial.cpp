#include "src/kernel/polynomial.hpp"

#include "src/kernel/formulas.hpp"

#include <algorithm>

namespace trawl::kernel {

Polynomial Polynomial::counter(std::size_t number) {
  require(number < most_counters, "repeats are nested too deeply");
  Powers powers{};
  powers[number] = 1;
  Polynomial result;
  result.add(powers, 1);
  return result;
}

void Polynomial::add(const Powers &powers, const Value &coefficient) {
  if (powers == Powers{})
    constant_ += coefficient;
  else if ((others_[powers] += coefficient) == 0)
    others_.erase(powers);
}

Polynomial Polynomial::operator+(const Polynomial &other) const {
  Polynomial sum = *this;
  sum.constant_ += other.constant_;
  for (const auto &[powers, coefficient] : other.others_) sum.add(powers, coefficient);
  return sum;
}

Polynomial Polynomial::operator*(const Polynomial &other) const {
  Polynomial product(constant_ * other.constant_);
  for (const auto &[right, factor] : other.others_) product.add(right, constant_ * factor);
  for (const auto &[left, coefficient] : others_) {
    product.add(left, coefficient * other.constant_);
    for (const auto &[right, factor] : other.others_) {
      Powers powers{};
      std::ranges::transform(left, right, powers.begin(), std::plus());
      expect(std::ranges::max(powers) <= highest_degree, "the degree of a polynomial is too high");
      product.add(powers, coefficient * factor);
    }
  }
  return product;
}

Polynomial Polynomial::with(std::size_t counter, const Polynomial &value) const {
  Polynomial result(constant_);
  for (const auto &[powers, coefficient] : others_) {
    Powers rest = powers;
    rest[counter] = 0;
    Polynomial part;
    part.add(rest, coefficient);
    for (std::size_t i = 0; i < powers[counter]; ++i) part = part * value;
    result = result + part;
  }
  return result;
}

Polynomial Polynomial::of(const Terms &terms, Term term, std::span<const Term> counters, const syntax::Spend &spend) {
  std::map<Term, Polynomial> known;
  for (std::size_t i = 0; i < counters.size(); ++i) known[counters[i]] = counter(i);
  for (const Term part : subterms(terms, term)) {
    const Op op = terms.op(part);
    const std::span<const Term> arguments = terms.arguments(part);
    if (op == Op::value) known.emplace(part, terms.value(part));
    if (known.contains(part)) continue;
    require(op == Op::plus || op == Op::minus || op == Op::times || op == Op::divide,
            "a value is no polynomial in the counters of the repeats around it");
    Polynomial result = known.at(arguments[0]);
    if (op == Op::minus && arguments.size() == 1) result = Polynomial() - result;
    for (const Term argument : arguments.subspan(1)) {
      const Polynomial &next = known.at(argument);
      spend(20 * (result.others_.size() + 1) * (next.others_.size() + 1));
      require(op != Op::divide || (next.is_constant() && next.constant_ != 0), "a divisor is 0, or not constant");
      if (op == Op::plus) result = result + next;
      if (op == Op::minus) result = result - next;
      if (op == Op::times) result = result * next;
      if (op == Op::divide) result = result * Polynomial(1 / next.constant_);
    }
    known.emplace(part, std::move(result));
  }
  return known.at(term);
}

Value Polynomial::denominator() const {
  mpz_class result = constant_.get_den();
  for (const auto &[powers, coefficient] : others_) result = lcm(result, coefficient.get_den());
  return result;
}

// By induction on a counter: it starts at an integer, and moves by integers. Both have lower degrees.
bool Polynomial::is_integral(const syntax::Spend &spend) const {
  spend(50 * others_.size());
  if (denominator() == 1) return true;
  if (is_constant()) return false;
  const Powers &powers = others_.begin()->first;
  const std::size_t some = std::ranges::max_element(powers) - powers.begin();
  return with(some, Polynomial()).is_integral(spend) &&
         (with(some, counter(some) + Polynomial(1)) - *this).is_integral(spend);
}

Term Polynomial::term(Terms &terms, Sort sort, std::span<const Term> counters) const {
  const std::uint32_t width = terms.sorts[sort].width;
  if (is_constant())
    return terms.constant(sort, width > 0 ? Value(syntax::wrapped(constant_.get_num(), width)) : constant_);
  const Value scale = denominator();
  std::vector summands{integer(terms, constant_ * scale)};
  for (const auto &[powers, coefficient] : others_) {
    std::vector<Term> factors;
    for (std::size_t i = 0; i < most_counters; ++i) {
      expect(powers[i] == 0 || i < counters.size(), "a counter is used outside its repeat");
      if (powers[i] > 0) factors.insert(factors.end(), powers[i], counters[i]);
    }
    const Term monomial = factors.size() == 1 ? factors[0] : syntax::apply(terms, Op::times, factors);
    summands.push_back(apply(terms, Op::times, {integer(terms, coefficient * scale), monomial}));
  }
  Term result = syntax::apply(terms, Op::plus, summands);
  if (sort == Sort::real) return apply(terms, Op::divide, {result, integer(terms, scale)});
  if (scale != 1) result = apply(terms, Op::div, {result, integer(terms, scale)});
  return width > 0 ? apply(terms, Op::int_to_bv, {result}, {width}) : result;
}

// The innermost counter goes first. The greatest value is at an end of its range if the polynomial is convex in it, or
// monotonic. Each of those is a bound of a lower degree.
bool Bound::holds(const syntax::Spend &spend) const {
  if (excess.is_constant() || ranges.empty()) return excess.is_constant() && excess.constant() <= 0;
  spend(500);
  const std::size_t inner = ranges.size() - 1;
  const Polynomial zero, one(1), next = Polynomial::counter(inner) + one;
  for (const Polynomial &end : {ranges[inner].low, ranges[inner].high})
    if (!end.is_integral(spend) || !Bound{excess.with(inner, end), {ranges.begin(), ranges.end() - 1}}.holds(spend))
      return false;
  const Polynomial slope = excess.with(inner, next) - excess, bend = slope.with(inner, next) - slope;
  if (bend.is_constant() && bend.constant() >= 0) return true;
  // A slope leads to the next value of the counter, and a bend to the next but one.
  std::vector<Range> shorter = ranges, shortest = ranges;
  shorter[inner].high = ranges[inner].high - one;
  shortest[inner].high = shorter[inner].high - one;
  return Bound{zero - bend, shortest}.holds(spend) || Bound{slope, shorter}.holds(spend) ||
         Bound{zero - slope, shorter}.holds(spend);
}

} // namespace trawl::kernel
