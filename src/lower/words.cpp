#include "src/lower/words.hpp"

namespace trawl::lower {

using Loose = Words::Loose;

Loose Words::wrapped(const Loose &value, std::size_t width, bool is_signed) {
  constexpr std::int64_t most_cases = 5;
  const Integer modulus = power_of_two(width), least = is_signed ? -power_of_two(width - 1) : 0;
  const Integer first = floor_div(value.low - least, modulus), last = floor_div(value.high - least, modulus);
  const auto lowered = [&](const Integer &turns) { return sum(value, exactly(-turns * modulus)); };
  if (first == last) return first.is_zero() ? value : lowered(first);
  Loose result = lowered(last);
  if (last - first >= most_cases) {
    const TermId rest = integers_.remainder(sum(value, exactly(-least)).term, modulus);
    result = sum({rest, 0, 0}, exactly(least));
  } else {
    for (Integer turns = last - 1; turns >= first; turns -= 1)
      result = choice(terms_.lt(integers_.linear(value.term), least + (turns + 1) * modulus), lowered(turns), result);
  }
  return {result.term, least, least + modulus - 1};
}

Meaning Words::word(const Loose &value, std::size_t width) {
  const Meaning result(wrapped(value, width, true).term, terms_.operations.sorts.bitvector(width));
  unwrapped_.try_emplace({result.term(), result.sort()}, value);
  return result;
}

Loose Words::loose(Meaning word) {
  if (const Integer *value = integers_.constant(word.term())) return exactly(*value);
  if (const Loose *known = find_value(unwrapped_, {word.term(), word.sort()})) return *known;
  const Integer half = power_of_two(width(word) - 1);
  return {word.term(), -half, half - 1};
}

Loose Words::sum(const Loose &a, const Loose &b, const Integer &factor) {
  space_.expansion.charge(1);
  const std::array parts{a.term, integers_.scaled(b.term, factor)};
  const Integer *offset = integers_.constant(parts[0]);
  const TermId term = offset != nullptr && offset->is_zero() ? parts[1] : integers_.sum(parts, false);
  if (const Integer *value = integers_.constant(term)) return exactly(*value);
  const bool flips = factor.sign() < 0;
  return {term, a.low + (flips ? b.high : b.low) * factor, a.high + (flips ? b.low : b.high) * factor};
}

Loose Words::choice(Formula condition, const Loose &then, const Loose &otherwise) {
  if (condition.kind() == Kind::truth) return condition.is_true() ? then : otherwise;
  return {integers_.ite(condition, then.term, otherwise.term), std::min(then.low, otherwise.low),
          std::max(then.high, otherwise.high)};
}

Loose Words::remainder(TermId term, const Integer &modulus) {
  const TermId rest = integers_.remainder(term, modulus);
  const Integer *value = integers_.constant(rest);
  return value != nullptr ? exactly(*value) : Loose{rest, 0, modulus - 1};
}

Loose Words::shifted_right(const Loose &value, std::size_t places) {
  const Integer divisor = power_of_two(places), low = floor_div(value.low, divisor),
                high = floor_div(value.high, divisor);
  if (low == high) return exactly(low);
  if (low + 1 == high) return choice(at_most(exactly(high * divisor), value), exactly(high), exactly(low));
  return {integers_.quotient(value.term, divisor), low, high};
}

// By comparisons and subtractions, through which bounds propagate, as they would not through congruences.
std::vector<Formula> Words::bits(Loose value, std::size_t width) {
  std::vector<Formula> result(width, Formula::constant(false));
  for (std::size_t i = width; i-- > 0;) {
    const Integer weight = power_of_two(i);
    if (value.high < weight) continue;
    result[i] = terms_.ge(integers_.linear(value.term), weight);
    value = sum(value, choice(result[i], exactly(weight), exactly(0)), -1);
  }
  return result;
}

Loose Words::weighted(const std::vector<Formula> &bits, const Loose &unit) {
  Loose total = exactly(0);
  for (std::size_t i = 0; i < bits.size(); ++i) total = sum(total, choice(bits[i], unit, exactly(0)), power_of_two(i));
  return total;
}

Loose Words::product(const Loose &a, const Loose &b, std::size_t width) {
  if (b.low == b.high) return sum(exactly(0), a, b.low);
  return weighted(bits(b, width), a);
}

std::pair<Loose, Loose> Words::divided(const Loose &a, const Loose &b, std::size_t width) {
  if (b.low == b.high && b.low.is_zero()) return {exactly(power_of_two(width) - 1), a};
  if (b.low == b.high)
    return {{integers_.quotient(a.term, b.low), 0, floor_div(a.high, b.low)}, remainder(a.term, b.low)};
  std::vector<Formula> quotient(width);
  Loose rest = a;
  for (std::size_t i = width; i-- > 0;) {
    const Loose less = sum(rest, b, -power_of_two(i));
    quotient[i] = at_most(exactly(0), less);
    rest = {choice(quotient[i], less, rest).term, 0, a.high};
  }
  return {weighted(quotient, exactly(1)), rest};
}

Loose Words::bitwise_and(Meaning a, Meaning b) {
  const std::size_t size = width(a);
  if (integers_.constant(a.term()) != nullptr) std::swap(a, b);
  const std::vector<Formula> mask = bits(as_unsigned(b), size);
  if (integers_.constant(b.term()) == nullptr) {
    std::vector<Formula> both = bits(as_unsigned(a), size);
    for (std::size_t i = 0; i < size; ++i) both[i] = terms_.conjunction({both[i], mask[i]});
    return weighted(both, exactly(1));
  }
  // A run of ones keeps the difference of two remainders.
  Loose total = exactly(0);
  for (std::size_t i = 1; i <= size; ++i)
    if (const bool above = i < size && mask[i].is_true(); above != mask[i - 1].is_true())
      total = sum(total, wrapped(loose(a), i, false), above ? -1 : 1);
  return total.low == total.high ? total : Loose{total.term, 0, as_unsigned(b).high};
}

} // namespace trawl::lower
