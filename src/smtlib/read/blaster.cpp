#include "src/smtlib/read/blaster.hpp"

#include <algorithm>

namespace trawl::smtlib {

bool Blaster::takes(std::initializer_list<Meaning> terms) const {
  const auto is_blasted = [&](Meaning term) { return space_.bits_of(term) != nullptr; };
  const auto is_known = [&](Meaning term) {
    return is_blasted(term) || space_.integers.constant(term.term()) != nullptr;
  };
  return std::ranges::any_of(terms, is_blasted) && std::ranges::all_of(terms, is_known);
}

// With one constant, each operator but a shift by a variable has a short form in integers.
bool Blaster::takes(std::string_view name, Meaning a, Meaning b) const {
  const auto varies = [&](Meaning word) { return space_.integers.constant(word.term()) == nullptr; };
  const bool is_linear = name == "concat" || name == "bvadd" || name == "bvsub" || name == "bvcomp";
  return takes({a, b}) || (space_.options.blast_operators && !is_linear && varies(a) && varies(b));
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

Formula Blaster::at_most(Meaning a, Meaning b, bool is_signed) {
  Bits left = bits(a), right = bits(b);
  if (is_signed) std::swap(left.back(), right.back());
  return gates_.at_most(left, right);
}

Bits Blaster::signed_division(std::string_view name, const Bits &a, const Bits &b) {
  const Bits dividend = gates_.negated_if(a.back(), a);
  const auto [quotient, rest] = gates_.divided(dividend, gates_.negated_if(b.back(), b));
  const Formula alike = space_.terms.iff(a.back(), b.back());
  if (name == "bvsdiv") return gates_.negated_if(!alike, quotient);
  Bits remainder = gates_.negated_if(a.back(), rest);
  if (name == "bvsrem") return remainder;
  const Formula stays = space_.terms.disjunction({alike, !space_.terms.disjunction(rest)});
  return gates_.choice(stays, remainder, gates_.sum(remainder, b));
}

Bits Blaster::apply(std::string_view name, Bits a, Bits b) {
  const auto mirrored = [](const Bits &bits) { return Bits(bits.rbegin(), bits.rend()); };
  if (name == "concat") return b.insert(b.end(), a.begin(), a.end()), b;
  if (name == "bvcomp") return {gates_.equal(a, b)};
  if (name == "bvadd") return gates_.sum(a, b);
  if (name == "bvsub") return gates_.difference(a, b);
  if (name == "bvmul") return gates_.product(a, b);
  if (name == "bvudiv") return gates_.divided(a, b).first;
  if (name == "bvurem") return gates_.divided(a, b).second;
  if (name == "bvshl") return mirrored(gates_.shifted_down(mirrored(a), b, Formula::constant(false)));
  if (name.ends_with("shr")) return gates_.shifted_down(a, b, name == "bvashr" ? a.back() : Formula::constant(false));
  if (name.starts_with("bvs")) return signed_division(name, a, b);
  const Bits plain = name[2] == 'x'          ? gates_.differing(a, b)
                     : name.ends_with("and") ? gates_.both(a, b)
                                             : Gates::inverted(gates_.both(Gates::inverted(a), Gates::inverted(b)));
  return name[2] == 'n' || name == "bvxnor" ? Gates::inverted(plain) : plain;
}

Meaning Blaster::binary(std::string_view name, Meaning a, Meaning b) {
  Bits left = bits(a);
  return space_.blasted(apply(name, std::move(left), bits(b)));
}

// The result is computed in a width in which it is exact, and must be the extension of its lower bits.
Formula Blaster::overflows(std::string_view name, Meaning a, Meaning b) {
  const std::size_t width = words_.width(a), wide = name.ends_with("mulo") ? 2 * width : width + 1;
  const auto widened = [&](const Bits &low) {
    return Gates::extended(low, wide, name[2] == 's' ? low.back() : Formula::constant(false));
  };
  Bits left = widened(bits(a));
  const std::string operation = (name == "bvsdivo" ? "bvs" : "bv") + std::string(name.substr(3, 3));
  const Bits right = widened(bits(b)), exact = apply(operation, std::move(left), right);
  const Formula fits =
      gates_.equal(exact, widened({exact.begin(), exact.begin() + static_cast<std::ptrdiff_t>(width)}));
  // Division by zero is no overflow.
  return name == "bvsdivo" ? space_.terms.conjunction({!fits, right.back()}) : !fits;
}

} // namespace trawl::smtlib
