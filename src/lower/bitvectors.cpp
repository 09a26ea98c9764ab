#include "src/lower/bitvectors.hpp"

namespace trawl::lower {

Meaning BitVectors::joined(Meaning high, Meaning low) {
  const Loose below = words.as_unsigned(low);
  return words.word(words.sum(below, words.loose(high), power_of_two(words.width(low))),
                    words.width(high) + words.width(low));
}

Meaning BitVectors::slice(Meaning word, std::size_t high, std::size_t low) {
  return words.word(low == 0 ? words.loose(word) : words.shifted_right(words.as_signed(word), low), high - low + 1);
}

Meaning BitVectors::rotated_right(Meaning a, std::size_t places) {
  if (places == 0) return a;
  const Meaning top = slice(a, words.width(a) - 1, places);
  return joined(slice(a, places - 1, 0), top);
}

Meaning BitVectors::bit(Formula is_set) {
  return words.word(words.choice(is_set, words.exactly(-1), words.exactly(0)), 1);
}

Meaning BitVectors::inverted(Meaning a) {
  return words.word(words.sum(words.exactly(-1), words.loose(a), -1), words.width(a));
}

Words::Loose BitVectors::by_laws(syntax::Op op, std::size_t width, const Loose &a, const Loose &b) {
  return {laws->result(op, width, a.term, b.term), 0, power_of_two(width) - 1};
}

Words::Loose BitVectors::by_laws(syntax::Op op, Meaning a, Meaning b) {
  const Loose left = words.as_unsigned(a);
  return by_laws(op, words.width(a), left, words.as_unsigned(b));
}

Meaning BitVectors::both(Meaning a, Meaning b) {
  const bool is_open = is_lawful(a.term()) && is_lawful(b.term());
  return words.word(is_open ? by_laws(syntax::Op::bvand, a, b) : words.bitwise_and(a, b), words.width(a));
}

// a + b is (a or b) + (a and b), and (a xor b) + 2 (a and b).
Meaning BitVectors::either(Meaning a, Meaning b, bool is_exclusive) {
  const Integer factor = is_exclusive ? -2 : -1;
  if (is_lawful(a.term()) && is_lawful(b.term())) {
    const Loose common = by_laws(syntax::Op::bvand, a, b);
    const Loose total = words.sum(words.sum(words.as_unsigned(a), words.as_unsigned(b)), common, factor);
    return words.word({total.term, 0, common.high}, words.width(a));
  }
  const Loose common = words.bitwise_and(a, b);
  return words.word(words.sum(words.sum(words.loose(a), words.loose(b)), common, factor), words.width(a));
}

Meaning BitVectors::product(Meaning a, Meaning b) {
  if (space_.integers.constant(a.term()) != nullptr) std::swap(a, b);
  if (is_lawful(b.term())) return words.word(by_laws(syntax::Op::bvmul, a, b), words.width(a));
  const bool scales = space_.integers.constant(b.term()) != nullptr;
  const Loose factor = scales ? words.loose(b) : words.as_unsigned(b);
  return words.word(words.product(words.loose(a), factor, words.width(a)), words.width(a));
}

std::pair<Words::Loose, Words::Loose> BitVectors::divided(const Loose &a, const Loose &b, std::size_t width) {
  if (!is_lawful(b.term)) return words.divided(a, b, width);
  return {by_laws(syntax::Op::bvudiv, width, a, b), by_laws(syntax::Op::bvurem, width, a, b)};
}

Meaning BitVectors::signed_division(syntax::Op op, Meaning a, Meaning b) {
  const Loose zero = words.exactly(0), left = words.as_signed(a), right = words.as_signed(b);
  const std::size_t width = words.width(a);
  if (op == syntax::Op::bvsmod && right.low == right.high && right.low.sign() > 0)
    return words.word(words.remainder(left.term, right.low), width);
  const Formula left_plus = words.at_most(zero, left), right_plus = words.at_most(zero, right);
  const auto keep_if = [&](Formula plus, const Loose &value) {
    return words.choice(plus, value, words.sum(zero, value, -1));
  };
  const auto magnitude = [&](Formula plus, const Loose &value) {
    const Loose result = keep_if(plus, value);
    return Loose{result.term, std::max(result.low, Integer()), result.high};
  };
  const Loose dividend = magnitude(left_plus, left);
  const auto [quotient, rest] = divided(dividend, magnitude(right_plus, right), width);
  const Formula alike = space_.terms.iff(left_plus, right_plus);
  if (op == syntax::Op::bvsdiv) return words.word(keep_if(alike, quotient), width);
  const Loose remainder = keep_if(left_plus, rest);
  if (op == syntax::Op::bvsrem) return words.word(remainder, width);
  const Formula stays = space_.terms.disjunction({alike, words.equal(rest, zero)});
  return words.word(words.choice(stays, remainder, words.sum(remainder, right)), width);
}

Meaning BitVectors::shift_by_laws(syntax::Op op, Meaning a, Meaning b) {
  const std::size_t width = words.width(a);
  if (op != syntax::Op::bvashr) return words.word(by_laws(op, a, b), width);
  // Where ones come in, zeros come into the inverted word.
  const Formula is_plus = words.at_most(words.exactly(0), words.as_signed(a));
  const auto flipped = [&](const Loose &value) {
    return words.choice(is_plus, value, words.sum(words.exactly(-1), value, -1));
  };
  const Loose plus = flipped(words.as_signed(a));
  return words.word(flipped(by_laws(syntax::Op::bvlshr, width, plus, words.as_unsigned(b))), width);
}

/// One case for each distance that `b` can have.
Meaning BitVectors::shift(syntax::Op op, Meaning a, Meaning b) {
  if (is_lawful(b.term())) return shift_by_laws(op, a, b);
  const std::size_t width = words.width(a);
  const auto by = [&](const Loose &value, std::size_t places) {
    if (op != syntax::Op::bvshl) return words.shifted_right(value, places);
    return places >= width ? words.exactly(0) : words.sum(words.exactly(0), value, power_of_two(places));
  };
  const Loose distance = words.as_unsigned(b);
  const Loose shifted = op == syntax::Op::bvshl ? words.loose(a) : number(a, op == syntax::Op::bvashr);
  Meaning result = words.word(by(shifted, width), width);
  for (std::int64_t places = 0; places < static_cast<std::int64_t>(width) && places <= distance.high; ++places)
    if (places >= distance.low) {
      const Formula now = words.equal(distance, words.exactly(places));
      const Meaning then = words.word(by(shifted, places), width);
      result = {space_.integers.ite(now, then.term(), result.term()), result.sort()};
    }
  return result;
}

Meaning BitVectors::word(syntax::Op op, syntax::Indices indices, Meaning a, Meaning b) {
  using enum syntax::Op;
  const auto [first, second] = indices;
  const std::size_t width = words.width(a);
  switch (op) {
  case bvnot: return inverted(a);
  case bvneg: return words.word(words.sum(words.exactly(0), words.loose(a), -1), width);
  case bvand: return both(a, b);
  case bvnand: return inverted(both(a, b));
  case bvor:
  case bvxor: return either(a, b, op == bvxor);
  case bvnor:
  case bvxnor: return inverted(either(a, b, op == bvxnor));
  case bvadd:
  case bvsub: return words.word(words.sum(words.loose(a), words.loose(b), op == bvadd ? 1 : -1), width);
  case bvmul: return product(a, b);
  case bvudiv:
  case bvurem: {
    const Loose dividend = words.as_unsigned(a);
    const auto [quotient, rest] = divided(dividend, words.as_unsigned(b), width);
    return words.word(op == bvudiv ? quotient : rest, width);
  }
  case bvsdiv:
  case bvsrem:
  case bvsmod: return signed_division(op, a, b);
  case bvshl:
  case bvlshr:
  case bvashr: return shift(op, a, b);
  case rotate_left: return rotated_right(a, (width - first % width) % width);
  case rotate_right: return rotated_right(a, first % width);
  case concat: return joined(a, b);
  case extract: return slice(a, first, second);
  case repeat:
    for (std::size_t i = 1; i < first; ++i) a = joined(a, b);
    return a;
  case zero_extend:
  case sign_extend: return words.word(number(a, op == sign_extend), width + first);
  case bvcomp: return bit(words.equal({a.term(), 0, 0}, {b.term(), 0, 0}));
  case bvredor: return bit(!words.equal(words.as_signed(a), words.exactly(0)));
  case bvredand: return bit(words.equal(words.as_signed(a), words.exactly(-1)));
  default: throw std::logic_error("the result is no bit-vector");
  }
}

Formula BitVectors::at_most(Meaning a, Meaning b, bool is_signed) {
  const Loose left = number(a, is_signed);
  return words.at_most(left, number(b, is_signed));
}

/// Whether the exact sum, difference or product lies outside the range.
Formula BitVectors::overflows(syntax::Op op, bool is_signed, Meaning a, Meaning b) {
  const std::size_t width = words.width(a);
  const Loose left = number(a, is_signed), right = number(b, is_signed),
              least = words.exactly(is_signed ? -power_of_two(width - 1) : 0);
  Loose exact = words.sum(left, right, op == syntax::Op::bvsub ? -1 : 1);
  if (op == syntax::Op::bvmul) {
    // The factor is taken as unsigned, which is too much by two to the width if it is negative.
    exact = words.product(left, words.as_unsigned(b), width);
    exact = words.sum(exact, words.choice(words.at_most(words.exactly(0), right), words.exactly(0), left),
                      -power_of_two(width));
  }
  return !space_.terms.conjunction(
      {words.at_most(least, exact), words.at_most(exact, words.exactly(least.low + power_of_two(width) - 1))});
}

Formula BitVectors::relation(syntax::Op op, Meaning a, Meaning b) {
  using enum syntax::Op;
  switch (op) {
  case bvule:
  case bvsle: return at_most(a, b, op == bvsle);
  case bvugt:
  case bvsgt: return !at_most(a, b, op == bvsgt);
  case bvuge:
  case bvsge: return at_most(b, a, op == bvsge);
  case bvult:
  case bvslt: return !at_most(b, a, op == bvslt);
  case bvuaddo:
  case bvsaddo: return overflows(bvadd, op == bvsaddo, a, b);
  case bvusubo:
  case bvssubo: return overflows(bvsub, op == bvssubo, a, b);
  case bvumulo:
  case bvsmulo: return overflows(bvmul, op == bvsmulo, a, b);
  case bvnego: return words.equal(words.as_signed(a), words.exactly(-power_of_two(words.width(a) - 1)));
  case bvsdivo:
    return space_.terms.conjunction({relation(bvnego, a, a), words.equal(words.as_signed(b), words.exactly(-1))});
  default: throw std::logic_error("no relation of bit-vectors");
  }
}

Meaning BitVectors::from_integer(TermId integer, std::size_t width) {
  if (!is_lawful(integer)) return words.word(words.remainder(integer, power_of_two(width)), width);
  const Loose operand{integer, 0, 0};
  return words.word(by_laws(syntax::Op::int_to_bv, width, operand, operand), width);
}

Meaning BitVectors::apply(syntax::Op op, syntax::Indices indices, std::span<const Meaning> arguments) {
  const Meaning a = arguments.front(), b = arguments.back();
  if (op == syntax::Op::int_to_bv) return from_integer(a.term(), indices[0]);
  if (op == syntax::Op::ubv_to_int) return words.as_unsigned(a).term;
  if (op == syntax::Op::sbv_to_int) return a.term();
  if (blaster.takes(arguments)) return blaster.apply(op, indices, arguments);
  return syntax::info(op).rank == syntax::Rank::word_predicate ? relation(op, a, b) : word(op, indices, a, b);
}

} // namespace trawl::lower
