// Derivations of `false` from Horn clauses. docs/witnesses.md has their format.
#pragma once

#include "src/kernel/polynomial.hpp"
#include "src/kernel/theory.hpp"

namespace trawl::kernel {

/// Suggests what a derivation does not say. It is not trusted.
class Advisor {
public:
  virtual ~Advisor() = default;

  /// Announces each inference, in the order in which they are written. Returns the number of its premises, or throws a
  /// `Refusal`. Obligations will have these integer variables for the counters of the repeats around it.
  virtual std::size_t begin(const syntax::Inference &inference, std::span<const Term> counters) = 0;
  /// For a variable of that inference's assertion.
  virtual std::optional<Value> value(Term variable) = 0;
  /// Bounds that its obligation may need. Solvers are weak at polynomials over long ranges.
  virtual std::vector<Bound> bounds() = 0;
};

/// Whether each fact of the derivation, and at last `false`, holds in every model of the assertions. So no step can
/// choose an unspecified value, the meaning of a function, or the size of an uninterpreted sort.
Verdict check_derivation(const Theory &theory, const syntax::Derivation &derivation, Advisor &advisor);

} // namespace trawl::kernel
