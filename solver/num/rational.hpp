#pragma once

#include "solver/num/integer.hpp"

namespace trawl {

/// An exact fraction in lowest terms, with a positive denominator. Integers take the short paths.
class Rational {
public:
  Rational() = default;
  Rational(Integer value) : numerator_(std::move(value)) {} // NOLINT(google-explicit-constructor)
  Rational(Integer numerator, Integer denominator)
      : numerator_(std::move(numerator)), denominator_(std::move(denominator)) {
    if (!is_integer()) reduce();
  }

  const Integer &numerator() const { return numerator_; }
  const Integer &denominator() const { return denominator_; }
  bool is_integer() const { return denominator_.is_one(); }
  int sign() const { return numerator_.sign(); }
  Integer floor() const { return is_integer() ? numerator_ : floor_div(numerator_, denominator_); }
  Integer round() const { return floor_div(numerator_ * 2 + denominator_, denominator_ * 2); }

  friend Rational operator+(const Rational &a, const Rational &b) {
    if (a.denominator_ == b.denominator_) return {a.numerator_ + b.numerator_, a.denominator_};
    return {a.numerator_ * b.denominator_ + b.numerator_ * a.denominator_, a.denominator_ * b.denominator_};
  }
  Rational operator-() const { return {-numerator_, denominator_}; }
  friend Rational operator-(const Rational &a, const Rational &b) { return a + -b; }
  friend Rational operator*(const Rational &a, const Rational &b) {
    return {a.numerator_ * b.numerator_, a.denominator_ * b.denominator_};
  }
  friend Rational operator/(const Rational &a, const Rational &b) {
    return {a.numerator_ * b.denominator_, a.denominator_ * b.numerator_};
  }
  /// Adds `value * factor / divisor`.
  void add_scaled(const Rational &value, const Integer &factor, const Integer &divisor) {
    if (is_integer() && value.is_integer() && divisor.is_one()) [[likely]]
      numerator_ += value.numerator_ * factor;
    else
      *this = *this + Rational(value.numerator_ * factor, value.denominator_ * divisor);
  }

  friend bool operator==(const Rational &a, const Rational &b) = default;
  friend std::strong_ordering operator<=>(const Rational &a, const Rational &b) {
    return a.numerator_ * b.denominator_ <=> b.numerator_ * a.denominator_;
  }
  friend bool operator==(const Rational &a, const Integer &b) { return a.is_integer() && a.numerator_ == b; }
  friend std::strong_ordering operator<=>(const Rational &a, const Integer &b) {
    return a.is_integer() ? a.numerator_ <=> b : a.numerator_ <=> b * a.denominator_;
  }

private:
  void reduce() {
    Integer common = gcd(numerator_, denominator_);
    if (denominator_.sign() < 0) common = -common;
    if (common.is_one()) return;
    numerator_ = exact_div(numerator_, common);
    denominator_ = exact_div(denominator_, common);
  }

  Integer numerator_;
  Integer denominator_ = 1;
};

} // namespace trawl
