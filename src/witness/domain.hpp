// Exact reasoning about polynomials for all values of nested counters.
#pragma once

#include "solver/base/budget.hpp"
#include "solver/term/formula.hpp"
#include "src/chc/polynomial.hpp"

namespace trawl::witness {

/// From `low` to `high` inclusive, which speak of the enclosing counters.
struct Range {
  std::size_t counter = 0;
  Polynomial low, high;
};
/// Outermost first. No range is empty.
using Domain = std::vector<Range>;
/// A value for each of a domain's first counters.
using Point = std::vector<Integer>;

/// Replaces the counters that the point gives values to.
Polynomial at(Polynomial polynomial, const Domain &domain, const Point &point);

/// Proves facts on a part of a domain, where the first counters are fixed. It is sound, and complete on a single point.
/// All polynomials are integer-valued.
class Prover {
public:
  Prover(Budget &budget, const Domain &domain, const Point &fixed) : budget_(budget), domain_(domain), fixed_(fixed) {}

  bool at_most_zero(const Polynomial &polynomial) const;
  /// By three-valued evaluation. `on_bound` is told of each polynomial that it shows to be at most 0.
  using OnBound = std::function<void(const Polynomial &)>;
  bool holds(Formula formula, const std::function<const Polynomial &(Var)> &values, const OnBound &on_bound = {}) const;
  /// The part of the domain.
  Domain part() const;

private:
  /// Whether `polynomial <= 0` for the first `ranges` counters, the last of which stops `short_by` before its end.
  bool bounded(const Polynomial &polynomial, std::size_t ranges, std::int64_t short_by = 0) const;
  std::optional<bool> decide(Formula atom, const Polynomial &term, const OnBound &on_bound) const;

  Budget &budget_;
  const Domain &domain_;
  const Point &fixed_;
};

/// Tries to prove a claim on the whole domain, bisecting it into at most about `pieces` parts. Returns the first point
/// at which that did not succeed, if any.
std::optional<Point> first_gap(Budget &budget, Domain domain, std::size_t pieces,
                               const std::function<bool(const Prover &)> &claim);

} // namespace trawl::witness
