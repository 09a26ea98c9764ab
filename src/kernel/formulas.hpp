// Short ways to build terms. They check sorts, and simplify nothing.
#pragma once

#include "src/kernel/verdict.hpp"
#include "src/syntax/apply.hpp"
#include "src/syntax/walk.hpp"

namespace trawl::kernel {

inline Term negated(Terms &terms, Term formula) { return apply(terms, Op::negation, {formula}); }
inline Term all_of(Terms &terms, std::vector<Term> parts) { return syntax::apply(terms, Op::conjunction, parts); }
inline Term any_of(Terms &terms, std::vector<Term> parts) { return syntax::apply(terms, Op::disjunction, parts); }
inline Term integer(Terms &terms, const Value &value) { return terms.constant(Sort::integer, value); }

/// The body with a term for each variable. Its binders get new variables.
inline Term instance(Terms &terms, Term body, std::span<const Term> variables, std::span<const Term> arguments) {
  expect(variables.size() == arguments.size(), "an instance has the wrong number of terms");
  syntax::TermMap<Term> replacements;
  for (std::size_t i = 0; i < variables.size(); ++i) {
    expect(terms.sort(variables[i]) == terms.sort(arguments[i]), "an instance has a term of the wrong sort");
    replacements.emplace(variables[i], arguments[i]);
  }
  return substituted(terms, body, std::move(replacements));
}

/// Rebuilds a term from the leaves up, and passes each part through `change`. Parts for which `stays` holds are left as
/// they are. `done` has the results, also those of earlier calls.
template <class Stays, class Change>
Term rebuilt(Terms &terms, Term root, syntax::TermMap<Term> &done, const Stays &stays, const Change &change) {
  const auto result = [&](Term term) { return done.contains(term) ? done.at(term) : term; };
  post_order(
      terms, root, [&](Term term) { return stays(term) || done.contains(term); },
      [&](Term term) {
        std::vector<Term> arguments;
        for (const Term argument : terms.arguments(term)) arguments.push_back(result(argument));
        const Term changed = change(term, arguments.empty() ? term : terms.remade(term, arguments));
        done.emplace(term, changed);
      });
  return result(root);
}

} // namespace trawl::kernel
