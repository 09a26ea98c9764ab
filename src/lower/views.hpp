// The ways to lower the bit-vectors of Horn clauses. Which is quickest depends on the invariant, so several are tried.
#pragma once

#include "src/lower/laws.hpp"
#include "src/syntax/problem.hpp"

namespace trawl::lower {

/// By default, a word is an integer, and each operator is spelled out.
struct View {
  /// Whether a word is a Boolean for each bit, also as an argument of a predicate.
  bool blasts = false;
  /// If there are any, `Laws` stand for the operators that are not linear. A model of the clauses is then one of the
  /// problem, but a derivation may be spurious.
  std::optional<Laws::Places> laws = {};

  /// The ticks that a try is worth.
  std::uint64_t effort() const { return blasts ? 30000000 : 12000000; }
};

/// The views that may suit the problem better than the default, the cheapest first.
std::vector<View> other_views(const syntax::Terms &terms, const syntax::Problem &problem);

} // namespace trawl::lower
