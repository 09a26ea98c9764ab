#pragma once

#include "src/kernel/proof/rules.hpp"

#include <algorithm>
#include <optional>

namespace trawl::check {

namespace proof = kernel::proof;

/// Refutes each of two cases that the clause `cover` lists; with no cover, one case is the negation of the other.
/// `refute(literal)` gives a clause that is false if the literal holds, or nothing, and so does the whole.
template <class Refute>
std::optional<proof::Fact> by_cases(proof::Rules &rules, proof::Formula first, proof::Formula second,
                                    std::optional<proof::Fact> cover, const Refute &refute) {
  proof::Clause clause;
  std::vector<proof::Fact> premises;
  for (const proof::Formula literal : {first, second}) {
    const std::optional<proof::Fact> fact = refute(literal);
    // A refutation that does not use its case serves for both.
    if (!fact || std::ranges::count(rules.clause(*fact), !literal) == 0) return fact;
    std::ranges::remove_copy(rules.clause(*fact), std::back_inserter(clause), !literal);
    premises.push_back(*fact);
  }
  if (cover) {
    std::ranges::copy_if(rules.clause(*cover), std::back_inserter(clause),
                         [&](proof::Formula literal) { return literal != first && literal != second; });
    premises.push_back(*cover);
  }
  std::ranges::sort(clause);
  clause.erase(std::unique(clause.begin(), clause.end()), clause.end());
  return rules.resolve(std::move(clause), premises);
}

} // namespace trawl::check
