#include "src/lower/tokens.hpp"

#include <algorithm>

namespace trawl::lower {

void Tokens::add(Var token, Meaning word) {
  space_.integers.accompany(token, *space_.bits_of(word));
  words_of_.emplace(token, word);
  tokens_.emplace(std::pair(word.term(), word.sort()), token);
}

TermId Tokens::token(Meaning word) {
  if (const Integer *value = space_.integers.constant(word.term())) constants_.emplace(*value, word.sort());
  if (space_.bits_of(word) == nullptr) return word.term();
  if (!tokens_.contains({word.term(), word.sort()})) add(space_.fresh(word.sort()), word);
  return space_.integers.make(tokens_.at({word.term(), word.sort()}));
}

Meaning Tokens::word(Var token, Sort sort) {
  if (const Meaning *known = find_value(words_of_, token)) return *known;
  const Formula mention = terms_.le(token, 0);
  Bits bits;
  while (bits.size() < space_.width(sort)) {
    const Var bit = space_.integers.constrained(Sort::boolean, [](Var) { return Formula(); });
    space_.integers.accompany(bit, {mention});
    bits.push_back(terms_.variable(bit));
  }
  const Meaning result = space_.blasted(std::move(bits));
  add(token, result);
  return result;
}

std::vector<Tokens::Reading> Tokens::readings(std::span<const Var> defined, const Valuation &model) {
  Evaluator evaluate(model, &terms_.operations);
  std::vector<Reading> result;
  for (const Var var : words_of_.empty() ? defined.first(0) : defined) {
    const Meaning *word = find_value(words_of_, var);
    if (word == nullptr) continue;
    const Bits &bits = *space_.bits_of(*word);
    space_.budget.spend(20 * bits.size());
    Integer value = evaluate(bits.back()) ? -1 : 0;
    for (std::size_t i = bits.size() - 1; i-- > 0;) value = value * 2 + (evaluate(bits[i]) ? 1 : 0);
    result.push_back({var, *word, evaluate(Linear(var)), std::move(value)});
  }
  return result;
}

Formula Tokens::pinned(std::span<const Var> defined, const Valuation &model) {
  const std::vector<Reading> all = readings(defined, model);
  if (std::ranges::all_of(all, [](const Reading &each) { return each.by_token == each.by_bits; })) return {};
  std::vector<Formula> parts;
  for (const Reading &each : all) {
    parts.push_back(terms_.eq(each.token, each.by_bits));
    const Integer modulus = power_of_two(words_.width(each.word));
    Integer rest = mod(each.by_bits, modulus);
    for (const Formula bit : *space_.bits_of(each.word)) {
      parts.push_back(bit ^ mod(rest, 2).is_zero());
      rest = floor_div(rest, 2);
    }
  }
  return terms_.conjunction(std::move(parts));
}

Formula Tokens::agree(const Reading &one, const Linear &token, Meaning word) {
  space_.expansion.restart();
  return terms_.iff(terms_.eq(one.token, token), blaster_.equal(one.word, word));
}

Formula Tokens::lemmas(std::span<const Var> defined, const Valuation &model) {
  constexpr std::size_t most_partners = 3;
  const std::vector<Reading> all = readings(defined, model);
  std::vector<Formula> found;
  for (const auto key : {&Reading::by_token, &Reading::by_bits}) {
    // For each value, readings that differ in the other respect.
    HashMap<std::pair<Integer, Sort>, std::vector<const Reading *>> classes;
    for (const Reading &each : all) {
      const std::pair value(each.*key, each.word.sort());
      if (each.by_token != each.by_bits && constants_.contains(value))
        found.push_back(agree(each, value.first, words_.constant(value.first, words_.width(each.word))));
      std::vector<const Reading *> &others = classes[value];
      const auto is_alike = [&](const Reading *other) {
        return other->by_token == each.by_token && other->by_bits == each.by_bits;
      };
      for (const Reading *other : std::span(others).last(std::min(others.size(), most_partners)))
        if (!is_alike(other)) found.push_back(agree(each, other->token, other->word));
      if (std::ranges::none_of(others, is_alike)) others.push_back(&each);
    }
  }
  // Equality is not all that can matter: a word may also meet an integer, or an index of a constant array.
  if (found.empty())
    for (const Reading &each : all) found.push_back(terms_.eq(each.token, space_.integers.linear(each.word.term())));
  return terms_.conjunction(std::move(found));
}

} // namespace trawl::lower
