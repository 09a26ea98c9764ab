#pragma once

#include "solver/base/hash.hpp"
#include "solver/num/rational.hpp"

namespace trawl {

/// A value of any sort, which the variable or argument that has it says how to read. Equal values compare equal, and
/// the default is a value of every sort: 0, or false.
class Value {
public:
  Value() = default;
  // NOLINTBEGIN(google-explicit-constructor)
  Value(Integer number) : number_(std::move(number)) {}
  Value(std::int64_t number) : number_(Integer(number)) {}
  // NOLINTEND(google-explicit-constructor)
  explicit Value(Rational number) : number_(std::move(number)) {}
  static Value of(bool truth) { return truth ? 1 : 0; }

  bool truth() const { return !number_.numerator().is_zero(); }
  const Integer &integer() const { return number_.numerator(); }
  /// Any value as a number, from which the constructor restores it.
  const Rational &number() const { return number_; }

  std::size_t hash() const { return mix(number_.numerator().hash(), number_.denominator().hash()); }
  friend bool operator==(const Value &, const Value &) = default;
  friend std::strong_ordering operator<=>(const Value &a, const Value &b) { return a.number_ <=> b.number_; }

private:
  Rational number_;
};

} // namespace trawl
