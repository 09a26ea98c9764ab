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
  if (ring) {
    const Ring::Form first = ring->form(a);
    if (const std::optional<Integer> gap = Ring::constant(Ring::sum(first, ring->form(b), -1), words_.width(a)))
      return Formula::constant(gap->is_zero());
  }
  const Bits left = bits(a);
  return gates_.equal(left, bits(b));
}

Meaning Blaster::choice(Formula condition, Meaning then, Meaning otherwise) {
  const Bits first = bits(then);
  return space_.blasted(gates_.choice(condition, first, bits(otherwise)));
}

std::pair<Bits, Bits> Blaster::divided(const Bits &a, const Bits &b) {
  const auto [quotient, rest] = gates_.divided(a, b);
  TermStore &terms = space_.terms;
  const Formula shrinks = terms.conjunction({gates_.at_most(quotient, a), !gates_.at_most(b, rest)});
  facts_.push_back(terms.conjunction({gates_.at_most(rest, a), terms.implies(terms.disjunction(b), shrinks)}));
  return {quotient, rest};
}

Bits Blaster::signed_division(syntax::Op op, const Bits &a, const Bits &b) {
  const Bits dividend = gates_.negated_if(a.back(), a);
  const auto [quotient, rest] = divided(dividend, gates_.negated_if(b.back(), b));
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
  case bvudiv: return divided(a, b).first;
  case bvurem: return divided(a, b).second;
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

Meaning Blaster::circuit(syntax::Op op, syntax::Indices indices, Meaning a, Meaning b) {
  return space_.blasted(word(op, indices, bits(a), bits(b)));
}

/// A polynomial with the lowest bits of the result, if the operator has one.
std::optional<Ring::Form> Blaster::form(syntax::Op op, syntax::Indices indices, Meaning a, Meaning b) {
  using enum syntax::Op;
  const Ring::Form left = ring->form(a), right = ring->form(b);
  switch (op) {
  case bvnot: return Ring::sum(Ring::number(-1), left, -1);
  case bvneg: return Ring::sum({}, left, -1);
  case bvadd: return Ring::sum(left, right);
  case bvsub: return Ring::sum(left, right, -1);
  case bvmul: return Ring::product(left, right);
  case bvshl: return Ring::product(left, ring->form(circuit(bvshl, {}, words_.constant(1, words_.width(a)), b)));
  case bvurem:
  case bvsrem: {
    const auto multiple = Ring::product(right, ring->form(circuit(op == bvurem ? bvudiv : bvsdiv, {}, a, b)));
    return multiple ? std::optional(Ring::sum(left, *multiple, -1)) : std::nullopt;
  }
  case extract: return indices[1] == 0 ? std::optional(left) : std::nullopt;
  case concat:
    if (space_.integers.constant(b.term()) == nullptr) return std::nullopt;
    return Ring::sum(Ring::number(words_.as_unsigned(b).low), left, power_of_two(words_.width(b)));
  default: return std::nullopt;
  }
}

Meaning Blaster::apply(syntax::Op op, syntax::Indices indices, std::span<const Meaning> arguments) {
  const Meaning a = arguments.front(), b = arguments.back();
  if (syntax::info(op).rank == syntax::Rank::word_predicate) return relation(op, bits(a), bits(b));
  if (op == syntax::Op::bvcomp) return space_.blasted({equal(a, b)});
  const std::optional<Ring::Form> polynomial = ring ? form(op, indices, a, b) : std::nullopt;
  if (!polynomial) return circuit(op, indices, a, b);
  std::size_t width = op == syntax::Op::extract ? indices[0] + 1 : words_.width(a);
  if (op == syntax::Op::concat) width += words_.width(b);
  if (const std::optional<Integer> value = Ring::constant(*polynomial, width)) return words_.constant(*value, width);
  if (const std::optional<Meaning> known = ring->find(*polynomial, width)) return *known;
  const Meaning result = circuit(op, indices, a, b);
  ring->note(result, *polynomial);
  return result;
}

} // namespace trawl::lower
