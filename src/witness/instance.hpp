// One step of a derivation, as an instance of one clause.
#pragma once

#include "solver/base/context.hpp"
#include "src/chc/witness.hpp"
#include "src/witness/domain.hpp"

namespace trawl::witness {

/// Those of its constraint and its applications, sorted.
std::vector<Var> variables_of(const Clause &clause);

/// A value for each of those.
using Assignment = std::vector<Polynomial>;
/// One that serves a part of a domain.
struct Piece {
  Domain part;
  Assignment assignment;
};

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
  bool matches(const Assignment &assignment) const;
  /// The first point at which exact evaluation does not show the constraint to hold, in about so many pieces.
  std::optional<Point> first_gap(Budget &budget, const Assignment &assignment, std::size_t pieces) const;
  /// Searches for integer-valued polynomials that match and leave no gap: an assignment for each part of the domain. It
  /// is empty if some point has none, and nothing if the search gives up.
  std::optional<std::vector<Piece>> assignments(const Context &context, std::size_t pieces) const;
};

} // namespace trawl::witness
