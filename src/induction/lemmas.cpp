#include "src/induction/lemmas.hpp"

#include <algorithm>

namespace trawl::induction {

std::size_t Lemmas::add(Lemma lemma) {
  const std::size_t number = lemmas_.size();
  numbers_.emplace(lemma.claim, number);
  lemmas_.push_back(std::move(lemma));
  for (std::size_t i = 0; i < lemmas_.back().claim.literals.size(); ++i) add_rules(number, i);
  return number;
}

void Lemmas::add_rules(std::size_t lemma, std::size_t conclusion) {
  Program &p = program_;
  const Claim &claim = lemmas_[lemma].claim;
  Row conditions = claim.literals;
  const Expr literal = conditions[conclusion], fact = p.negation(literal);
  conditions.erase(conditions.begin() + std::ptrdiff_t(conclusion));
  const auto add_to = [&](auto &rules, Expr left, Expr right) {
    const auto is_bound = [&](Expr parameter) { return p.contains(left, parameter); };
    if (p.kind(left) == Kind::call && std::ranges::all_of(p.parameters(claim.sorts), is_bound))
      rules[p.index(left)].push_back({lemma, left, right, conditions});
  };
  add_to(rewrites_, fact, Exprs::truth(true));
  add_to(rewrites_, literal, Exprs::truth(false));
  for (const auto &[left, right] : p.solutions(fact)) add_to(rewrites_, left, right);
  if (p.kind(fact) == Kind::at_most && conditions.empty())
    for (const auto &[atom, factor] : p.linear(p.arguments(fact)[0]).terms) add_to(bounds_, atom, p.arguments(fact)[0]);
}

std::optional<std::size_t> Lemmas::find(const Claim &claim) const {
  const auto found = numbers_.find(claim);
  return found == numbers_.end() ? std::nullopt : std::optional(found->second);
}

std::span<const Rewrite> Lemmas::rewrites(std::size_t function) const {
  return rewrites_.contains(function) ? rewrites_.at(function) : std::span<const Rewrite>();
}

std::span<const Rewrite> Lemmas::bounds(std::size_t function) const {
  return bounds_.contains(function) ? bounds_.at(function) : std::span<const Rewrite>();
}

} // namespace trawl::induction
