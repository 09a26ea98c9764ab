#include "src/syntax/polarity.hpp"

namespace trawl::syntax {
namespace {

Polarity polarity_of_argument(const Terms &terms, Term whole, std::size_t place, Polarity polarity) {
  const bool is_last = place + 1 == terms.arguments(whole).size();
  const Polarity flipped = polarity == Polarity::positive   ? Polarity::negative
                           : polarity == Polarity::negative ? Polarity::positive
                                                            : Polarity::both;
  switch (terms.op(whole)) {
  case Op::conjunction:
  case Op::disjunction: return polarity;
  case Op::negation: return flipped;
  case Op::implication: return is_last ? polarity : flipped;
  case Op::forall:
  case Op::exists: return is_last ? polarity : Polarity::both;
  case Op::ite: return place == 0 ? Polarity::both : polarity;
  default: return Polarity::both;
  }
}

} // namespace

TermMap<Polarity> polarities(const Terms &terms, Term root, Polarity of_root) {
  TermMap<Polarity> result{{root, of_root}};
  const std::vector<Term> parts = subterms(terms, root);
  for (auto whole = parts.rbegin(); whole != parts.rend(); ++whole)
    for (std::size_t place = 0; const Term argument : terms.arguments(*whole)) {
      const Polarity here = polarity_of_argument(terms, *whole, place++, result.at(*whole));
      if (result.try_emplace(argument, here).first->second != here) result[argument] = Polarity::both;
    }
  return result;
}

} // namespace trawl::syntax
