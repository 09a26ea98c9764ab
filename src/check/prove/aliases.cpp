#include "src/check/prove/aliases.hpp"

#include <map>

namespace trawl::check {

Aliases::Aliases(const proof::Terms &terms, std::span<const proof::Formula> literals) {
  std::map<proof::Term, std::vector<proof::Formula>> equations;
  for (const proof::Formula literal : literals) {
    const auto &parts = terms[literal].sum.parts;
    if (terms[literal].kind == proof::Kind::zero && !is_negated(literal) && parts.size() == 2 &&
        parts[0].coefficient == 1 && parts[1].coefficient == -1 &&
        terms.sort(parts[0].term) == terms.sort(parts[1].term))
      for (const proof::Sum::Part &part : parts) equations[part.term].push_back(literal);
  }
  const auto adopt = [&](proof::Term root, proof::Term parent, const mpz_class &offset) {
    for (const proof::Formula equation : equations.at(parent)) {
      const proof::Sum &sum = terms[equation].sum;
      const auto &[child, sign] = sum.parts[sum.parts[0].term == parent ? 1 : 0];
      if (child != root && places_.emplace(child, aliases_.size()).second)
        aliases_.push_back({child, root, parent, offset - sign * sum.constant, equation});
    }
  };
  std::size_t next = 0;
  for (const auto &[root, ignored] : equations) {
    if (places_.contains(root)) continue;
    for (adopt(root, root, 0); next < aliases_.size(); ++next)
      adopt(root, aliases_[next].term, mpz_class(aliases_[next].offset));
  }
}

const Aliases::Alias *Aliases::find(proof::Term term) const {
  const std::size_t *place = find_value(places_, term);
  return place != nullptr ? &aliases_[*place] : nullptr;
}

// What is left of each term moves up to its parent, and so ends at the root.
void Aliases::balance(const proof::Terms &terms, std::vector<proof::Rules::Weighted> &premises) const {
  if (aliases_.empty()) return;
  std::vector<mpz_class> left(aliases_.size());
  const auto add = [&](proof::Term term, const mpz_class &amount) {
    if (const std::size_t *place = find_value(places_, term)) left[*place] += amount;
  };
  for (const auto &[literal, weight] : premises)
    for (const auto &[term, coefficient] : terms[literal].sum.parts)
      add(term, coefficient * weight * (is_negated(literal) ? -1 : 1));
  for (std::size_t i = aliases_.size(); i-- > 0;) {
    if (left[i] == 0) continue;
    const Alias &alias = aliases_[i];
    const bool is_first = terms[alias.equation].sum.parts[0].term == alias.term;
    premises.push_back({alias.equation, left[i] * (is_first ? -1 : 1)});
    add(alias.parent, left[i]);
  }
}

} // namespace trawl::check
