// Walks over terms. None recurses, and each takes time linear in the shared form.
#pragma once

#include "src/syntax/terms.hpp"

namespace trawl::syntax {

template <class Result> using TermMap = tsl::robin_map<Term, Result>;
using TermSet = tsl::robin_set<Term>;

/// Calls `visit(term)` on the terms under `root`, arguments first. Skips those for which `done(term)` holds, as it must
/// after the visit.
template <class Done, class Visit>
void post_order(const Terms &terms, Term root, const Done &done, const Visit &visit) {
  if (done(root)) return;
  std::vector<std::pair<Term, std::size_t>> stack{{root, 0}};
  while (!stack.empty()) {
    const auto [term, next] = stack.back();
    if (next == terms.arguments(term).size()) {
      stack.pop_back();
      visit(term);
      continue;
    }
    ++stack.back().second;
    if (const Term argument = terms.arguments(term)[next]; !done(argument)) stack.emplace_back(argument, 0);
  }
}

/// Each term under the root once, arguments first.
std::vector<Term> subterms(const Terms &terms, Term root);
/// The variables that no binder under the root has.
std::vector<Term> free_variables(const Terms &terms, Term root);
/// Replaces terms by others of their sorts, all at once. Each binder that stays gets new variables, so that the result
/// keeps the rule on binders beside `root` and beside any other result.
Term substituted(Terms &terms, Term root, TermMap<Term> replacements);

} // namespace trawl::syntax
