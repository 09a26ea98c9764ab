#include "src/syntax/walk.hpp"

namespace trawl::syntax {

std::vector<Term> subterms(const Terms &terms, Term root) {
  std::vector<Term> found;
  TermSet seen;
  post_order(
      terms, root, [&](Term term) { return seen.contains(term); },
      [&](Term term) {
        seen.insert(term);
        found.push_back(term);
      });
  return found;
}

std::vector<Term> free_variables(const Terms &terms, Term root) {
  std::vector<Term> found;
  TermSet bound;
  for (const Term term : subterms(terms, root)) {
    if (terms.op(term) == Op::variable) found.push_back(term);
    if (is_binder(terms.op(term))) bound.insert(terms.bound(term).begin(), terms.bound(term).end());
  }
  std::erase_if(found, [&](Term variable) { return bound.contains(variable); });
  return found;
}

Term substituted(Terms &terms, Term root, TermMap<Term> replacements) {
  if (terms.has(Content::binder, root))
    for (const Term term : subterms(terms, root))
      if (is_binder(terms.op(term)))
        for (const Term variable : terms.bound(term))
          replacements[variable] = terms.variable(terms.name(variable), terms.sort(variable));
  std::vector<Term> arguments;
  post_order(
      terms, root, [&](Term term) { return replacements.contains(term); },
      [&](Term term) {
        arguments.clear();
        for (const Term argument : terms.arguments(term)) arguments.push_back(replacements.at(argument));
        replacements.emplace(term, arguments.empty() ? term : terms.remade(term, arguments));
      });
  return replacements.at(root);
}

} // namespace trawl::syntax
