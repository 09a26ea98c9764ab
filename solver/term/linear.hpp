#pragma once

#include "solver/num/integer.hpp"
#include "solver/term/var.hpp"

#include <algorithm>
#include <vector>

namespace trawl {

struct Monomial {
  Var var;
  Integer coefficient;
  friend bool operator==(const Monomial &, const Monomial &) = default;
};

/// A linear term: monomials in the order of their variables, none zero, and a constant. A term of an array or a
/// datatype is one variable.
class Linear {
public:
  Linear() = default;
  // NOLINTBEGIN(google-explicit-constructor)
  Linear(Integer constant) : constant_(std::move(constant)) {}
  Linear(std::int64_t constant) : constant_(constant) {}
  Linear(Var var) : monomials_{{var, 1}} {}
  // NOLINTEND(google-explicit-constructor)
  /// The monomials may come in any order, and repeat. This is the way to build a long sum.
  Linear(std::vector<Monomial> monomials, Integer constant);

  const std::vector<Monomial> &monomials() const { return monomials_; }
  const Integer &constant() const { return constant_; }
  bool is_constant() const { return monomials_.empty(); }
  /// That of its first variable; a constant counts as an integer.
  Sort sort() const { return is_constant() ? Sort::integer : monomials_.front().var.sort(); }
  /// Requires a term that is one variable.
  Var var() const { return monomials_.front().var; }
  bool is_variable() const {
    return monomials_.size() == 1 && monomials_[0].coefficient.is_one() && constant_.is_zero() &&
           !var().is_application();
  }
  bool has_real() const {
    return std::ranges::any_of(monomials_, [](const Monomial &part) { return part.var.is_real(); });
  }
  bool has_application() const {
    return std::ranges::any_of(monomials_, [](const Monomial &part) { return part.var.is_application(); });
  }
  Integer coefficient(Var var) const;
  /// The greatest common divisor of the coefficients; 0 for a constant.
  Integer content() const;

  void set_constant(Integer constant) { constant_ = std::move(constant); }
  /// Adds `factor * other`.
  void add(const Linear &other, const Integer &factor);
  /// Divides the coefficients, exactly, and the constant, rounding up.
  void divide(const Integer &divisor);
  Linear shifted(Step offset) const;
  /// The term with `*value_of(var)` in place of each variable for which that is not null.
  template <class Lookup> Linear substituted(const Lookup &value_of) const;
  /// The term with `rename(var)` in place of each variable.
  template <class Rename> Linear renamed(const Rename &rename) const {
    std::vector<Monomial> monomials = monomials_;
    for (Monomial &monomial : monomials) monomial.var = rename(monomial.var);
    return {std::move(monomials), constant_};
  }
  Linear without_constant() const { return {monomials_, 0}; }

  Linear &operator+=(const Linear &other) { return add(other, 1), *this; }
  Linear &operator-=(const Linear &other) { return add(other, -1), *this; }
  Linear &operator*=(Integer factor);

  std::size_t hash() const;
  friend bool operator==(const Linear &, const Linear &) = default;

private:
  std::vector<Monomial> monomials_;
  Integer constant_;
};

template <class Lookup> Linear Linear::substituted(const Lookup &value_of) const {
  std::vector<Monomial> monomials;
  monomials.reserve(monomials_.size());
  Integer constant = constant_;
  for (const auto &[var, factor] : monomials_) {
    const Linear *value = value_of(var);
    if (value == nullptr) {
      monomials.push_back({var, factor});
      continue;
    }
    for (const auto &[inner, coefficient] : value->monomials_) monomials.push_back({inner, coefficient * factor});
    constant += value->constant_ * factor;
  }
  return {std::move(monomials), std::move(constant)};
}

inline Linear operator+(Linear a, const Linear &b) { return a += b, a; }
inline Linear operator-(Linear a, const Linear &b) { return a -= b, a; }
inline Linear operator*(Linear a, const Integer &factor) { return a *= factor, a; }
inline Linear operator-(Linear a) { return a *= -1, a; }

} // namespace trawl
