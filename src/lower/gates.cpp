#include "src/lower/gates.hpp"

#include <algorithm>

namespace trawl::lower {
namespace {

constexpr Formula off = Formula::constant(false);

} // namespace

Bits Gates::inverted(Bits a) {
  for (Formula &bit : a) bit = !bit;
  return a;
}

Bits Gates::extended(Bits a, std::size_t width, Formula fill) {
  a.resize(width, fill);
  return a;
}

template <class Gate> Bits Gates::zipped(const Bits &a, const Bits &b, const Gate &gate) {
  expansion_.charge(2 * a.size());
  Bits result;
  for (std::size_t i = 0; i < a.size(); ++i) result.push_back(gate(a[i], b[i]));
  return result;
}

Bits Gates::choice(Formula condition, const Bits &then, const Bits &otherwise) {
  return zipped(then, otherwise, [&](Formula a, Formula b) { return terms_.ite(condition, a, b); });
}

Bits Gates::both(const Bits &a, const Bits &b) {
  return zipped(a, b, [&](Formula left, Formula right) { return terms_.conjunction({left, right}); });
}

Bits Gates::differing(const Bits &a, const Bits &b) {
  return zipped(a, b, [&](Formula left, Formula right) { return !terms_.iff(left, right); });
}

Formula Gates::equal(const Bits &a, const Bits &b) { return terms_.conjunction(inverted(differing(a, b))); }

// The highest bit in which they differ decides.
Formula Gates::at_most(const Bits &a, const Bits &b) {
  Formula result;
  zipped(a, b,
         [&](Formula left, Formula right) { return result = terms_.ite(terms_.iff(left, right), result, right); });
  return result;
}

// The operands are put in order, so that `a + b` and `b + a` are one circuit.
Bits Gates::sum(const Bits &a, const Bits &b, Formula carry) {
  return zipped(a, b, [&](Formula left, Formula right) {
    const Formula same = terms_.iff(left, right), bit = terms_.iff(same, carry);
    carry = terms_.ite(same, std::min(left, right), carry);
    return bit;
  });
}

Bits Gates::negated_if(Formula condition, const Bits &a) {
  return choice(condition, difference(Bits(a.size(), off), a), a);
}

Bits Gates::product(Bits a, Bits b) {
  if (a < b) std::swap(a, b);
  Bits total(a.size(), off);
  // A small negative constant is mostly ones, each of which would cost an adder.
  if (std::ranges::count(b, !off) > std::ranges::count(b, off) + 2 &&
      std::ranges::all_of(b, [](Formula bit) { return bit.kind() == Kind::truth; })) {
    b = difference(total, b);
    a = difference(total, a);
  }
  for (const Formula bit : b) {
    if (!bit.is_false()) total = sum(total, both(a, Bits(a.size(), bit)));
    a.insert(a.begin(), off);
    a.pop_back();
  }
  return total;
}

std::pair<Bits, Bits> Gates::divided(const Bits &a, const Bits &b) {
  const Bits divisor = extended(b, b.size() + 2, off);
  Bits quotient(a.size()), rest(a.size(), off);
  for (std::size_t i = a.size(); i-- > 0;) {
    rest.insert(rest.begin(), a[i]);
    rest.push_back(off);
    const Bits less = difference(rest, divisor);
    rest = choice(quotient[i] = !less.back(), less, rest);
    rest.resize(a.size());
  }
  return {quotient, rest};
}

Bits Gates::shifted_down(Bits a, const Bits &distance, Formula fill) {
  const std::size_t width = a.size();
  for (std::size_t places = 1; const Formula bit : distance) {
    if (!bit.is_false())
      a = choice(bit, extended({a.begin() + static_cast<std::ptrdiff_t>(places), a.end()}, width, fill), a);
    places = std::min(2 * places, width);
  }
  return a;
}

} // namespace trawl::lower
