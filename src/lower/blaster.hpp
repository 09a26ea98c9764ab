#pragma once

#include "src/lower/gates.hpp"
#include "src/lower/ring.hpp"
#include "src/lower/words.hpp"

namespace trawl::lower {

/// Bit-blasting. A *blasted* word has a formula for each bit. Its integer is their weighted sum, which reaches the
/// solver only if something else than a circuit uses the word.
class Blaster {
public:
  Blaster(Workspace &workspace, Words &words)
      : space_(workspace), words_(words), gates_(space_.terms, space_.expansion) {}

  /// Whether some of the terms are blasted words, and the others constants, so that a circuit needs no arithmetic.
  bool takes(std::span<const Meaning> terms) const;

  Formula equal(Meaning a, Meaning b);
  Meaning choice(Formula condition, Meaning then, Meaning otherwise);
  /// For an operator from bit-vectors to a bit-vector or a Boolean.
  Meaning apply(syntax::Op op, syntax::Indices indices, std::span<const Meaning> arguments);
  /// Of any word. Unless it is blasted or a constant, they are comparisons of integers.
  Bits bits(Meaning word);
  /// Valid formulas about the circuits that were made since the last call, which are hard to see from their gates.
  std::vector<Formula> take_facts() { return std::exchange(facts_, {}); }

  /// With it, words that have one normal form share a circuit. That may mention variables that a term does not.
  std::optional<Ring> ring;

private:
  Meaning circuit(syntax::Op op, syntax::Indices indices, Meaning a, Meaning b);
  std::optional<Ring::Form> form(syntax::Op op, syntax::Indices indices, Meaning a, Meaning b);
  std::pair<Bits, Bits> divided(const Bits &a, const Bits &b);
  Bits word(syntax::Op op, syntax::Indices indices, Bits a, Bits b);
  Formula relation(syntax::Op op, Bits a, Bits b);
  Bits signed_division(syntax::Op op, const Bits &a, const Bits &b);
  Formula overflows(syntax::Op op, bool is_signed, const Bits &a, const Bits &b);

  Workspace &space_;
  Words &words_;
  Gates gates_;
  std::vector<Formula> facts_;
};

} // namespace trawl::lower
