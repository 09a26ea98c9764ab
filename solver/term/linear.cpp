#include "solver/term/linear.hpp"

#include <algorithm>

namespace trawl {

Linear::Linear(std::vector<Monomial> monomials, Integer constant)
    : monomials_(std::move(monomials)), constant_(std::move(constant)) {
  const auto before = [](const Monomial &a, const Monomial &b) { return a.var < b.var; };
  if (!std::is_sorted(monomials_.begin(), monomials_.end(), before))
    std::sort(monomials_.begin(), monomials_.end(), before);
  std::size_t kept = 0;
  for (std::size_t i = 0; i < monomials_.size();) {
    Monomial sum = std::move(monomials_[i++]);
    while (i < monomials_.size() && monomials_[i].var == sum.var) sum.coefficient += monomials_[i++].coefficient;
    if (!sum.coefficient.is_zero()) monomials_[kept++] = std::move(sum);
  }
  monomials_.resize(kept);
}

Integer Linear::coefficient(Var var) const {
  const auto found = std::lower_bound(monomials_.begin(), monomials_.end(), var,
                                      [](const Monomial &monomial, Var key) { return monomial.var < key; });
  return found != monomials_.end() && found->var == var ? found->coefficient : Integer();
}

Integer Linear::content() const {
  Integer result;
  for (const Monomial &monomial : monomials_) {
    result = gcd(result, monomial.coefficient);
    if (result.is_one()) break;
  }
  return result;
}

void Linear::add(const Linear &other, const Integer &factor) {
  if (factor.is_zero()) return;
  if (&other == this) {
    *this *= factor + 1;
    return;
  }
  constant_ += other.constant_ * factor;
  if (other.is_constant()) return;
  std::vector<Monomial> merged;
  merged.reserve(monomials_.size() + other.monomials_.size());
  auto mine = monomials_.begin();
  for (const auto &[var, coefficient] : other.monomials_) {
    while (mine != monomials_.end() && mine->var < var) merged.push_back(std::move(*mine++));
    Integer sum = coefficient * factor;
    if (mine != monomials_.end() && mine->var == var) sum += (mine++)->coefficient;
    if (!sum.is_zero()) merged.push_back({var, std::move(sum)});
  }
  std::move(mine, monomials_.end(), std::back_inserter(merged));
  monomials_ = std::move(merged);
}

void Linear::divide(const Integer &divisor) {
  if (divisor.is_one()) return;
  for (Monomial &monomial : monomials_) monomial.coefficient = exact_div(monomial.coefficient, divisor);
  constant_ = ceil_div(constant_, divisor);
}

Linear Linear::shifted(Step offset) const {
  Linear result = *this;
  for (Monomial &monomial : result.monomials_) monomial.var = monomial.var.shifted(offset);
  return result;
}

// By value, since the factor may be one of our own coefficients.
Linear &Linear::operator*=(Integer factor) {
  if (factor.is_zero()) monomials_.clear();
  for (Monomial &monomial : monomials_) monomial.coefficient *= factor;
  constant_ *= factor;
  return *this;
}

std::size_t Linear::hash() const {
  std::size_t result = mix(1, constant_.hash());
  for (const auto &[var, coefficient] : monomials_) result = mix(mix(result, var.hash()), coefficient.hash());
  return result;
}

} // namespace trawl
