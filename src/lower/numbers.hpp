#pragma once

#include "src/lower/workspace.hpp"

namespace trawl::lower {

/// The operators of integers and reals.
class Numbers {
public:
  explicit Numbers(Workspace &workspace) : terms_(workspace.terms), integers_(workspace.integers) {}

  Meaning constant(const Rational &value, Sort sort);
  /// For arithmetic and conversions, and for comparisons, `=` and `ite` of numbers. A division of integers by zero
  /// gives some value. None for a product of real variables, and for a real division by a variable or by zero.
  std::optional<Meaning> apply(syntax::Op op, std::span<const Meaning> arguments);

private:
  std::optional<Meaning> over_reals(syntax::Op op, std::vector<Meaning> arguments);
  std::optional<Meaning> real_product(syntax::Op op, std::span<const Meaning> arguments);
  Meaning over_integers(syntax::Op op, std::span<const Meaning> arguments);
  TermId product(std::span<const Meaning> arguments);
  TermId division(syntax::Op op, TermId dividend, TermId divisor);
  const Linear &operand(TermId term) { return integers_.linear(integers_.shortened(term)); }

  TermStore &terms_;
  TermTable &integers_;
  std::vector<TermId> operands_;
};

} // namespace trawl::lower
