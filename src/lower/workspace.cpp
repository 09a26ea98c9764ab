#include "src/lower/workspace.hpp"

#include <algorithm>

namespace trawl::lower {

Var Workspace::fresh(Sort sort, std::string_view name) {
  if (width(sort) == 0) return terms.fresh(sort, name);
  const Integer half = power_of_two(width(sort) - 1);
  return integers.ranged(-half, half - 1, name);
}

Formula Workspace::in_range(const Linear &word, std::size_t width) {
  const Integer half = power_of_two(width - 1);
  return terms.conjunction({terms.ge(word, -half), terms.lt(word, half)});
}

TermId Workspace::weighted_sum(const std::vector<Formula> &bits) {
  expansion.charge(2 * bits.size());
  std::vector<TermId> parts;
  for (const Formula bit : bits) {
    const Integer weight = power_of_two(parts.size()) * (parts.size() + 1 == bits.size() ? -1 : 1);
    parts.push_back(integers.make(integers.linear(integers.ite(bit, integers.make(1), integers.make(0))) * weight));
  }
  return integers.sum(parts, false);
}

// Most words are never used as integers, and their sums would cost more than their circuits.
Meaning Workspace::blasted(std::vector<Formula> bits) {
  expansion.charge(bits.size());
  const Sort sort = terms.operations.sorts.bitvector(bits.size());
  if (std::ranges::all_of(bits, [](Formula bit) { return bit.kind() == Kind::truth; })) {
    Integer value = bits.back().is_true() ? -1 : 0;
    for (std::size_t i = bits.size() - 1; i-- > 0;) value = value * 2 + (bits[i].is_true() ? 1 : 0);
    return {integers.make(value), sort};
  }
  auto known = words_.find(bits);
  if (known == words_.end()) {
    const Var var = integers.deferred([this, sort](Var word) {
      return terms.eq(word, integers.linear(weighted_sum(*bits_of({integers.make(word), sort}))));
    });
    known = words_.emplace(std::move(bits), integers.make(var)).first;
    bits_.emplace(std::pair(known->second, sort), &known->first);
  }
  return {known->second, sort};
}

const std::vector<Formula> *Workspace::bits_of(Meaning value) const {
  const auto found = bits_.empty() || value.is_bool() ? bits_.end() : bits_.find({value.term(), value.sort()});
  return found == bits_.end() ? nullptr : found->second;
}

} // namespace trawl::lower
