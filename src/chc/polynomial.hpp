#pragma once

#include "solver/term/value.hpp"

#include <array>
#include <vector>

namespace trawl {

/// A polynomial with rational coefficients in the counters of nested `repeat` steps. A constant allocates nothing.
class Polynomial {
public:
  static constexpr std::size_t max_counters = 8;
  /// In each counter. Operations that exceed it throw `std::length_error`.
  static constexpr std::size_t max_degree = 32;

  using Powers = std::array<std::uint8_t, max_counters>;
  struct Term {
    Powers powers = {};
    Rational coefficient;
    friend bool operator==(const Term &, const Term &) = default;
  };

  Polynomial() = default;
  // NOLINTBEGIN(google-explicit-constructor)
  Polynomial(Integer constant) : constant_(std::move(constant)) {}
  Polynomial(std::int64_t constant) : constant_(Integer(constant)) {}
  Polynomial(const Value &value) : constant_(value.number()) {}
  // NOLINTEND(google-explicit-constructor)
  /// Requires `number < max_counters`.
  static Polynomial counter(std::size_t number);

  const Rational &constant() const { return constant_; }
  /// A constant holds a value of any sort.
  Value value() const { return Value(constant_); }
  /// All but the constant, sorted, none zero.
  const std::vector<Term> &terms() const { return terms_; }
  bool is_constant() const { return terms_.empty(); }
  bool is_zero() const { return is_constant() && constant_.sign() == 0; }
  std::size_t degree(std::size_t counter) const;
  /// Whether it is an integer wherever the counters are.
  bool is_integer_valued() const;

  /// Exact division. Requires a divisor other than zero.
  Polynomial divided(const Integer &divisor) const;
  Polynomial substituted(std::size_t counter, const Polynomial &value) const;
  /// `p(counter + 1) - p(counter)`.
  Polynomial difference(std::size_t counter) const;

  friend Polynomial operator+(const Polynomial &a, const Polynomial &b);
  friend Polynomial operator*(const Polynomial &a, const Polynomial &b);
  friend Polynomial operator-(const Polynomial &a, const Polynomial &b) { return a + -b; }
  Polynomial operator-() const { return *this * -1; }
  friend bool operator==(const Polynomial &, const Polynomial &) = default;

private:
  /// The terms may come in any order, and repeat.
  Polynomial(std::vector<Term> terms, Rational constant);

  Rational constant_;
  std::vector<Term> terms_;
};

} // namespace trawl
