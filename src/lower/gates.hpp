// Boolean circuits for the operators of bit-vectors.
#pragma once

#include "solver/term/store.hpp"
#include "src/format/limits.hpp"

namespace trawl::lower {

/// The lowest first.
using Bits = std::vector<Formula>;

/// Operands have one width, and are read as unsigned.
class Gates {
public:
  Gates(TermStore &terms, format::Expansion &expansion) : terms_(terms), expansion_(expansion) {}

  static Bits inverted(Bits a);
  /// To a width that is no smaller, with `fill` on top.
  static Bits extended(Bits a, std::size_t width, Formula fill);

  Bits choice(Formula condition, const Bits &then, const Bits &otherwise);
  Bits both(const Bits &a, const Bits &b);
  Bits differing(const Bits &a, const Bits &b);
  Formula equal(const Bits &a, const Bits &b);
  Formula at_most(const Bits &a, const Bits &b);

  Bits sum(const Bits &a, const Bits &b, Formula carry = Formula::constant(false));
  Bits difference(const Bits &a, const Bits &b) { return sum(a, inverted(b), Formula()); }
  Bits negated_if(Formula condition, const Bits &a);
  Bits product(Bits a, Bits b);
  /// The quotient and the remainder; all ones and the dividend for the divisor 0.
  std::pair<Bits, Bits> divided(const Bits &a, const Bits &b);
  /// Toward the lowest bit, with `fill` coming in at the top.
  Bits shifted_down(Bits a, const Bits &distance, Formula fill);

private:
  template <class Gate> Bits zipped(const Bits &a, const Bits &b, const Gate &gate);

  TermStore &terms_;
  format::Expansion &expansion_;
};

} // namespace trawl::lower
