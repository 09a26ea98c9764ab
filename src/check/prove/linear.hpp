// Finds proofs in linear arithmetic: Farkas weights by the solver's simplex, under a tree of splits.
#pragma once

#include "solver/base/context.hpp"
#include "solver/proof/log.hpp"
#include "src/check/prove/cases.hpp"

namespace trawl::check {

/// `Splits` in the kernel's language. Each is the formula of its first case, and a leaf is a constant.
struct SplitHints {
  std::vector<proof::Formula> cuts = {}, tree = {};
  /// Whether to search for further splits, where these leave a rational solution.
  bool search = false;
};

/// `first_case(term)` says that the term is at most zero.
template <class FirstCase> SplitHints hints_from(const Splits &splits, const FirstCase &first_case) {
  SplitHints hints;
  std::ranges::transform(splits.cuts, std::back_inserter(hints.cuts), first_case);
  std::ranges::transform(splits.tree, std::back_inserter(hints.tree), first_case);
  return hints;
}

/// A clause of the negations of some of the literals; nothing if they seem satisfiable. It ignores the literals that
/// are not of arithmetic, and takes each application for an unknown.
std::optional<proof::Fact> refute_linear(const Context &context, proof::Rules &rules,
                                         std::span<const proof::Formula> literals, const SplitHints &hints = {});

} // namespace trawl::check
