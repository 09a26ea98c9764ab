#include "src/session/rules.hpp"

#include <set>

namespace trawl::session {
namespace {

/// Where a term stands. A head is outside every negation and premise, and a body inside an odd number of them. Inside
/// an even number a relation is `negated`: a clause would take it for its head, which the rule does not derive. So it
/// is where it counts with `either` sign.
enum class Place : std::uint8_t { head, body, negated, either };

Place place_of(const syntax::Terms &terms, syntax::Term whole, std::size_t argument, Place place) {
  const Place flipped = place == Place::either ? place : place == Place::body ? Place::negated : Place::body;
  switch (terms.op(whole)) {
  case syntax::Op::conjunction:
  case syntax::Op::disjunction:
  case syntax::Op::forall:
  case syntax::Op::exists: return place;
  case syntax::Op::negation: return flipped;
  case syntax::Op::implication: return argument + 1 == terms.arguments(whole).size() ? place : flipped;
  case syntax::Op::ite: return argument == 0 ? Place::either : place;
  case syntax::Op::equal:
    if (const syntax::Term other = terms.arguments(whole)[1 - argument];
        terms.op(other) == syntax::Op::value && terms.sort(other) == syntax::Sort::boolean)
      return terms.value(other) != 0 ? place : flipped;
    [[fallthrough]];
  default: return Place::either;
  }
}

} // namespace

void require_rule(const smtlib::Reader &reader, syntax::Term rule) {
  const syntax::Terms &terms = reader.terms;
  std::set<std::pair<syntax::Term, Place>> seen;
  for (std::vector<std::pair<syntax::Term, Place>> todo{{rule, Place::head}}; !todo.empty();) {
    auto [term, place] = todo.back();
    todo.pop_back();
    if (!terms.has(syntax::Content::predicate, term) || !seen.emplace(term, place).second) continue;
    const std::span<const syntax::Term> arguments = terms.arguments(term);
    // Two negations in a row are none.
    if (terms.op(term) == syntax::Op::negation && terms.op(arguments[0]) == syntax::Op::negation) {
      todo.emplace_back(terms.arguments(arguments[0])[0], place);
      continue;
    }
    for (std::size_t i = 0; i < arguments.size(); ++i) todo.emplace_back(arguments[i], place_of(terms, term, i, place));
    if (terms.op(term) != syntax::Op::call || terms.sort(term) != syntax::Sort::boolean) continue;
    const syntax::Function &function = terms[terms.function(term)];
    if (function.kind != syntax::Function::Kind::declared) continue;
    if (!reader.is_relation(terms.function(term)))
      throw syntax::Unsupported(syntax::cite(function.name) + " in a rule without declare-rel");
    if (place >= Place::negated) throw syntax::Unsupported("a negated relation in a rule or a query");
  }
}

} // namespace trawl::session
