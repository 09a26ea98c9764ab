#include "src/smtlib/read/workspace.hpp"

namespace trawl::smtlib {

Meaning Workspace::refusal(const std::string &construct, Position position, bool abstractable) {
  reasons_.emplace_back(Unsupported(construct, position), abstractable);
  return Meaning::outside(static_cast<std::uint32_t>(reasons_.size() - 1));
}

std::optional<Meaning> Workspace::gravest(std::span<const Meaning> values) const {
  std::optional<Meaning> result;
  for (const Meaning &value : values)
    if (value.is_outside() && (!result || (reasons_[result->reason()].second && !reasons_[value.reason()].second)))
      result = value;
  return result;
}

std::pair<Var, Meaning> Workspace::fresh(Sort sort, std::string_view name) {
  if (width(sort) == 0) {
    const Var var = terms.fresh(sort, name);
    return {var, value_of(var)};
  }
  const Integer half = power_of_two(width(sort) - 1);
  const Var var = integers.ranged(-half, half - 1, name);
  return {var, {integers.make(var), sort}};
}

void Workspace::release(Mark mark) {
  const auto survives = [&](Formula bit) { return TermStore::survives(bit, mark.formulas); };
  for (auto entry = bits_.begin(); entry != bits_.end();) {
    const bool stays =
        static_cast<std::size_t>(entry->first.first) < mark.integers && std::ranges::all_of(entry->second, survives);
    entry = stays ? std::next(entry) : bits_.erase(entry);
  }
  integers.truncate(mark.integers, mark.formulas);
  roles.forget_formulas();
  terms.truncate(mark.formulas);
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

Var Workspace::new_gap(Sort sort, std::string construct) {
  const Var var = roles.fresh(sort, Role::gap);
  gaps_.emplace(var, std::move(construct));
  return var;
}

// Each use gets a variable of its own, since different terms can have one reason.
Meaning Workspace::fitted(Meaning value, Sort sort) {
  if (sort == Sort::real && value.is_term() && value.sort() == Sort::integer)
    return {integers.as_real(value.term()), sort};
  if (!value.is_outside() || !abstracting || width(sort) > 0 || !reasons_[value.reason()].second) return value;
  return value_of(
      new_gap(sort, "what is not supported: " +
                        (reason(value).what() + (" on line " + std::to_string(reason(value).position().line)))));
}

Meaning Workspace::stand_in(Sort opaque, Position position) {
  return fitted(outside("the sort " + name(opaque), position), opaque);
}

std::optional<Var> Workspace::unspecified(const Function &selector) {
  const std::optional<Sort> sort = terms.operations.sorts.array(selector.sort, terms.operations.result(selector));
  if (!sort) return std::nullopt;
  const auto [found, is_new] = unspecified_.try_emplace({selector.sort, selector.constructor, selector.field});
  if (is_new)
    found->second =
        new_gap(*sort, selector.op == Op::field ? "a selector under another constructor, which is unspecified"
                                                : "division by zero, which is unspecified");
  return found->second;
}

} // namespace trawl::smtlib
