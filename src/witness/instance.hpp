// One step of a derivation, as an instance of one clause.
#pragma once

#include "solver/base/context.hpp"
#include "src/chc/witness.hpp"
#include "src/witness/domain.hpp"

namespace trawl::witness {

/// Those of its constraint and its applications, sorted.
std::vector<Var> variables_of(const Clause &clause);

/// The claim that, everywhere in `domain`, `clause` derives `values` from `premises`. All of them have the right
/// arities and sorts.
struct Instance {
  const Clause &clause;
  /// As `variables_of` gives them.
  const std::vector<Var> &variables;
  std::span<const GroundAtom> premises;
  const std::vector<Polynomial> &values;
  const Domain &domain;

  /// Whether the variables' values make the head the derived fact, and each application of the body a premise.
  bool matches(const std::vector<Polynomial> &assignment) const;
  /// The first point at which exact evaluation does not show the constraint to hold, in about so many pieces.
  std::optional<Point> first_gap(Budget &budget, const std::vector<Polynomial> &assignment, std::size_t pieces) const;
  /// Searches for integer-valued polynomials that match and leave no gap.
  bool has_assignment(const Context &context, std::size_t pieces) const;
};

} // namespace trawl::witness
