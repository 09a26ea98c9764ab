#include "src/lower/workspace.hpp"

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

Meaning Workspace::blasted(std::vector<Formula> bits) {
  expansion.charge(2 * bits.size());
  std::vector<TermId> parts;
  for (const Formula bit : bits) {
    const Integer weight = power_of_two(parts.size()) * (parts.size() + 1 == bits.size() ? -1 : 1);
    parts.push_back(integers.make(integers.linear(integers.ite(bit, integers.make(1), integers.make(0))) * weight));
  }
  const Meaning word(integers.sum(parts, false), terms.operations.sorts.bitvector(bits.size()));
  if (integers.constant(word.term()) == nullptr) bits_.try_emplace({word.term(), word.sort()}, std::move(bits));
  return word;
}

} // namespace trawl::lower
