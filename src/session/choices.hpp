#pragma once

#include "solver/base/context.hpp"
#include "src/lower/clauses.hpp"

namespace trawl::session {

/// Chooses values for the free constants and uninterpreted functions of clauses, so that none of the counterexamples
/// so far is one any more.
class Choices {
public:
  /// Keeps the reference.
  explicit Choices(const lower::Clauses &clauses) : clauses_(clauses) {}

  /// Takes a derivation with assignments from `source`, which is the clauses, with or without a choice. Returns a value
  /// for each of their `shared` variables, or nothing if no choice is left.
  std::optional<std::vector<Value>> avoiding(const Context &context, const lower::Clauses &source,
                                             const Derivation &derivation);

private:
  const lower::Clauses &clauses_;
  /// Over the shared variables.
  std::vector<Formula> conditions_;
};

} // namespace trawl::session
