#pragma once

#include "src/lower/clauses.hpp"

namespace trawl::session {

/// Counterexamples that each hold for some choices of the free constants and functions. If they cover all choices, the
/// instances of the assertions that they use contradict each other.
class Cases {
public:
  /// Takes a derivation with assignments, of the problem's clauses by any approach.
  void add(const lower::Clauses &clauses, const Derivation &derivation);
  /// Whether the kernel confirms that contradiction within so many ticks.
  bool are_exhaustive(const Context &context, const lower::Clauses &clauses, std::uint64_t ticks) const;

private:
  /// The place of an assertion that is a `forall`, and terms for its variables.
  std::set<std::pair<std::size_t, std::vector<syntax::Term>>> instances_;
};

} // namespace trawl::session
