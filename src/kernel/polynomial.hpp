#pragma once

#include "src/kernel/verdict.hpp"

#include <array>
#include <map>

namespace trawl::kernel {

/// A value in a derivation: a polynomial in the counters of the enclosing repeats, which are numbered from the outside.
/// A constant may be a value of any sort.
class Polynomial {
public:
  static constexpr std::size_t most_counters = 8, highest_degree = 32;

  explicit Polynomial(Value constant = 0) : constant_(std::move(constant)) {}
  static Polynomial counter(std::size_t number);
  /// Throws a `Refusal` unless the term is a polynomial in these variables.
  static Polynomial of(const Terms &terms, Term term, std::span<const Term> counters, const syntax::Spend &spend);

  bool is_constant() const { return others_.empty(); }
  /// Where all counters are 0.
  const Value &constant() const { return constant_; }
  /// Whether it is an integer wherever the counters are.
  bool is_integral(const syntax::Spend &spend) const;
  Polynomial with(std::size_t counter, const Polynomial &value) const;
  /// As a term of sort `Real`, `Int` or a bit-vector, which wraps around; or the constant. The counters are integers.
  Term term(Terms &terms, Sort sort, std::span<const Term> counters) const;

  /// The least number that clears its fractions.
  Value denominator() const;
  Polynomial operator+(const Polynomial &other) const;
  Polynomial operator*(const Polynomial &other) const;
  Polynomial operator-(const Polynomial &other) const { return *this + other * Polynomial(-1); }

private:
  using Powers = std::array<std::uint8_t, most_counters>;

  void add(const Powers &powers, const Value &coefficient);

  Value constant_;
  /// The other coefficients, none of which is 0.
  std::map<Powers, Value> others_;
};

/// The claim that a polynomial is at most 0 wherever each counter lies in its range, ends included.
struct Bound {
  struct Range {
    Polynomial low, high;
  };

  /// False if that is not seen.
  bool holds(const syntax::Spend &spend) const;

  Polynomial excess;
  /// For each counter, from the outside. The ends speak of the counters before it.
  std::vector<Range> ranges;
};

} // namespace trawl::kernel
