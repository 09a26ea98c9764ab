#pragma once

#include "src/lower/gates.hpp"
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

private:
  Bits bits(Meaning word);
  Bits word(syntax::Op op, syntax::Indices indices, Bits a, Bits b);
  Formula relation(syntax::Op op, Bits a, Bits b);
  Bits signed_division(syntax::Op op, const Bits &a, const Bits &b);
  Formula overflows(syntax::Op op, bool is_signed, const Bits &a, const Bits &b);

  Workspace &space_;
  Words &words_;
  Gates gates_;
};

} // namespace trawl::lower
