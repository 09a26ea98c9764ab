#include "src/chc/polynomial.hpp"

#include <algorithm>
#include <stdexcept>

namespace trawl {
namespace {

Polynomial::Powers product(Polynomial::Powers a, const Polynomial::Powers &b) {
  for (std::size_t i = 0; i < a.size(); ++i) {
    a[i] += b[i];
    if (a[i] > Polynomial::max_degree) throw std::length_error("a polynomial's degree is too high");
  }
  return a;
}

} // namespace

Polynomial::Polynomial(std::vector<Term> terms, Rational constant) : constant_(std::move(constant)) {
  std::sort(terms.begin(), terms.end(), [](const Term &a, const Term &b) { return a.powers < b.powers; });
  for (std::size_t i = 0; i < terms.size();) {
    Term sum = std::move(terms[i++]);
    while (i < terms.size() && terms[i].powers == sum.powers)
      sum.coefficient = sum.coefficient + terms[i++].coefficient;
    if (sum.powers == Powers{})
      constant_ = constant_ + sum.coefficient;
    else if (sum.coefficient.sign() != 0)
      terms_.push_back(std::move(sum));
  }
}

Polynomial Polynomial::counter(std::size_t number) {
  Term term{{}, Integer(1)};
  term.powers.at(number) = 1;
  return {{term}, {}};
}

std::size_t Polynomial::degree(std::size_t counter) const {
  std::size_t result = 0;
  for (const Term &term : terms_) result = std::max<std::size_t>(result, term.powers[counter]);
  return result;
}

bool Polynomial::is_integer_valued() const {
  // By induction on a counter: the value at 0 and the difference must both be integer-valued.
  std::vector<Polynomial> todo{*this};
  while (!todo.empty()) {
    const Polynomial part = std::move(todo.back());
    todo.pop_back();
    if (!part.constant_.is_integer()) return false;
    const auto fraction = std::ranges::find_if(part.terms_, [](const Term &t) { return !t.coefficient.is_integer(); });
    if (fraction == part.terms_.end()) continue;
    std::size_t counter = 0;
    while (fraction->powers[counter] == 0) ++counter;
    todo.push_back(part.substituted(counter, 0));
    todo.push_back(part.difference(counter));
  }
  return true;
}

Polynomial Polynomial::divided(const Integer &divisor) const { return *this * Polynomial({}, Rational(1, divisor)); }

Polynomial Polynomial::substituted(std::size_t counter, const Polynomial &value) const {
  const std::size_t highest = degree(counter);
  if (highest == 0) return *this;
  std::vector<std::vector<Term>> by_power(highest + 1);
  for (Term term : terms_) {
    const std::size_t power = std::exchange(term.powers[counter], 0);
    by_power[power].push_back(std::move(term));
  }
  Polynomial result;
  for (std::size_t power = highest + 1; power-- > 0;)
    result = result * value + Polynomial(std::move(by_power[power]), power == 0 ? constant_ : Rational());
  return result;
}

Polynomial Polynomial::difference(std::size_t counter) const {
  return substituted(counter, Polynomial::counter(counter) + 1) - *this;
}

Polynomial operator+(const Polynomial &a, const Polynomial &b) {
  std::vector<Polynomial::Term> terms = a.terms_;
  terms.insert(terms.end(), b.terms_.begin(), b.terms_.end());
  return {std::move(terms), a.constant_ + b.constant_};
}

Polynomial operator*(const Polynomial &a, const Polynomial &b) {
  constexpr std::size_t most_terms = 100000;
  if (a.terms_.size() * b.terms_.size() > most_terms) throw std::length_error("a polynomial has too many terms");
  std::vector<Polynomial::Term> terms;
  for (const auto &[powers, coefficient] : b.terms_) terms.push_back({powers, coefficient * a.constant_});
  for (const auto &[powers, coefficient] : a.terms_) {
    terms.push_back({powers, coefficient * b.constant_});
    for (const Polynomial::Term &other : b.terms_)
      terms.push_back({product(powers, other.powers), coefficient * other.coefficient});
  }
  return {std::move(terms), a.constant_ * b.constant_};
}

} // namespace trawl
