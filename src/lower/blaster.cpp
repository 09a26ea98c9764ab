#include "src/lower/blaster.hpp"

#include <algorithm>

namespace trawl::lower {

bool Blaster::takes(std::span<const Meaning> terms) const {
  const auto is_blasted = [&](Meaning term) { return space_.bits_of(term) != nullptr; };
  const auto is_known = [&](Meaning term) {
    return is_blasted(term) || space_.integers.constant(term.term()) != nullptr;
  };
  return std::ranges::any_of(terms, is_blasted) && std::ranges::all_of(terms, is_known);
}

Bits Blaster::bits(Meaning word) {
  const Bits *known = space_.bits_of(word);
  return known != nullptr ? *known : words_.bits(words_.as_unsigned(word), words_.width(word));
}

Formula Blaster::equal(Meaning a, Meaning b) {
  const Bits left = bits(a);
  return gates_.equal(left, bits(b));
}

Meaning Blaster::choice(Formula condition, Meaning then, Meaning otherwise) {
  const Bits first = bits(then);
  return space_.blasted(gates_.choice(condition, first, bits(otherwise)));
}

Bits Blaster::signed_division(syntax::Op op, const Bits &a, const Bits &b) {
  const Bits dividend = gates_.negated_if(a.back(), a);
  const auto [quotient, rest] = gates_.divided(dividend, gates_.negated_if(b.back(), b));
  const Formula alike = space_.terms.iff(a.back(), b.back());
  if (op == syntax::Op::bvsdiv) return gates_.negated_if(!alike, quotient);
  Bits remainder = gates_.negated_if(a.back(), rest);
  if (op == syntax::Op::bvsrem) return remainder;
  const Formula stays = space_.terms.disjunction({alike, !space_.terms.disjunction(rest)});
  return gates_.choice(stays, remainder, gates_.sum(remainder, b));
}

Bits Blaster::word(syntax::Op op, syntax::Indices indices, Bits a, Bits b) {
  using enum syntax::Op;
  constexpr Formula zero = Formula::constant(false);
  const auto mirrored = [](const Bits &bits) { return Bits(bits.rbegin(), bits.rend()); };
  const auto [first, second] = indices;
  const std::size_t width = a.size();
  switch (op) {
  case bvnot: return Gates::inverted(a);
  case bvneg: return gates_.difference(Bits(width, zero), a);
  case bvand: return gates_.both(a, b);
  case bvnand: return Gates::inverted(gates_.both(a, b));
  case bvor: return Gates::inverted(gates_.both(Gates::inverted(a), Gates::inverted(b)));
  case bvnor: return gates_.both(Gates::inverted(a), Gates::inverted(b));
  case bvxor: return gates_.differing(a, b);
  case bvxnor: return Gates::inverted(gates_.differing(a, b));
  case bvadd: return gates_.sum(a, b);
  case bvsub: return gates_.difference(a, b);
  case bvmul: return gates_.product(a, b);
  case bvudiv: return gates_.divided(a, b).first;
  case bvurem: return gates_.divided(a, b).second;
  case bvsdiv:
  case bvsrem:
  case bvsmod: return signed_division(op, a, b);
  case bvshl: return mirrored(gates_.shifted_down(mirrored(a), b, zero));
  case bvlshr: return gates_.shifted_down(a, b, zero);
  case bvashr: return gates_.shifted_down(a, b, a.back());
  case rotate_left: return std::rotate(a.rbegin(), a.rbegin() + first % width, a.rend()), a;
  case rotate_right: return std::rotate(a.begin(), a.begin() + first % width, a.end()), a;
  case concat: return b.insert(b.end(), a.begin(), a.end()), b;
  case extract: return {a.begin() + second, a.begin() + first + 1};
  case repeat:
    for (std::size_t i = 1; i < first; ++i) a.insert(a.end(), b.begin(), b.end());
    return a;
  case zero_extend: return Gates::extended(a, width + first, zero);
  case sign_extend: return Gates::extended(a, width + first, a.back());
  case bvcomp: return {gates_.equal(a, b)};
  case bvredor: return {space_.terms.disjunction(a)};
  case bvredand: return {space_.terms.conjunction(a)};
  default: throw std::logic_error("the result is no bit-vector");
  }
}

// The result is computed in a width in which it is exact, and must be the extension of its lower bits.
Formula Blaster::overflows(syntax::Op op, bool is_signed, const Bits &a, const Bits &b) {
  const std::size_t width = a.size(), wide = op == syntax::Op::bvmul ? 2 * width : width + 1;
  const auto widened = [&](const Bits &low) {
    return Gates::extended(low, wide, is_signed ? low.back() : Formula::constant(false));
  };
  const Bits exact = word(op, {}, widened(a), widened(b));
  return !gates_.equal(exact, widened({exact.begin(), exact.begin() + static_cast<std::ptrdiff_t>(width)}));
}

Formula Blaster::relation(syntax::Op op, Bits a, Bits b) {
  using enum syntax::Op;
  // A set sign bit makes a number smaller, so with those two swapped, signed numbers compare as unsigned ones.
  if (op == bvsle || op == bvslt || op == bvsge || op == bvsgt) std::swap(a.back(), b.back());
  switch (op) {
  case bvule:
  case bvsle: return gates_.at_most(a, b);
  case bvugt:
  case bvsgt: return !gates_.at_most(a, b);
  case bvuge:
  case bvsge: return gates_.at_most(b, a);
  case bvult:
  case bvslt: return !gates_.at_most(b, a);
  case bvnego: return overflows(bvneg, true, a, a);
  case bvuaddo:
  case bvsaddo: return overflows(bvadd, op == bvsaddo, a, b);
  case bvusubo:
  case bvssubo: return overflows(bvsub, op == bvssubo, a, b);
  case bvumulo:
  case bvsmulo: return overflows(bvmul, op == bvsmulo, a, b);
  case bvsdivo: b.push_back(overflows(bvneg, true, a, a)); return space_.terms.conjunction(b);
  default: throw std::logic_error("no relation of bit-vectors");
  }
}

Meaning Blaster::apply(syntax::Op op, syntax::Indices indices, std::span<const Meaning> arguments) {
  Bits a = bits(arguments.front()), b = bits(arguments.back());
  if (syntax::info(op).rank == syntax::Rank::word_predicate) return relation(op, std::move(a), std::move(b));
  return space_.blasted(word(op, indices, std::move(a), std::move(b)));
}

} // namespace trawl::lower
