// What an engine does, as far as that decides where it runs.
#pragma once

#include <cstdint>
#include <initializer_list>

namespace trawl {

enum class Trait : std::uint8_t {
  // Its part in the portfolio.
  prepares,        ///< finds the cheap invariants for the others
  transforms,      ///< makes other clauses, and hands them to the engines
  uses_invariants, ///< on a small system, starts only when the cheap invariants are known

  // Its method. A transformation names those that would be wasted on its result.
  lemmas,      ///< blocks states by lemmas, in rules with any number of premises
  bounded,     ///< looks for counterexamples one step at a time
  induction,   ///< tries induction over ever more steps
  shortcuts,   ///< adds accelerated loops to a bounded search
  enumeration, ///< goes through states, or values of a part of them
  splitting,   ///< copies locations
  abstraction, ///< replaces arrays or datatypes by numbers
  monomials,   ///< adds products of the arguments
  scaling,     ///< replaces reals by integers
};

/// A set of them.
class Traits {
public:
  constexpr Traits() = default;
  constexpr Traits(std::initializer_list<Trait> traits) {
    for (const Trait trait : traits) bits_ |= 1U << static_cast<unsigned>(trait);
  }

  constexpr bool has(Trait trait) const { return meets({trait}); }
  constexpr bool meets(Traits other) const { return (bits_ & other.bits_) != 0; }
  friend constexpr Traits operator|(Traits a, Traits b) {
    a.bits_ |= b.bits_;
    return a;
  }

private:
  std::uint32_t bits_ = 0;
};

} // namespace trawl
