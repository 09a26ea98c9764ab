#pragma once

#include "src/smtlib/read/gates.hpp"
#include "src/smtlib/read/words.hpp"

namespace trawl::smtlib {

/// Bit-blasting. A *blasted* word has a formula for each bit. Its integer is their weighted sum, which reaches the
/// solver only if something else than a circuit uses the word.
class Blaster {
public:
  Blaster(Workspace &workspace, Words &words)
      : space_(workspace), words_(words), gates_(space_.terms, space_.expansion) {}

  /// Whether some of the terms are blasted words, and the others constants, so that a circuit needs no arithmetic.
  bool takes(std::initializer_list<Meaning> terms) const;
  /// Whether a binary operator is better off as a circuit.
  bool takes(std::string_view name, Meaning a, Meaning b) const;

  Formula equal(Meaning a, Meaning b);
  Meaning choice(Formula condition, Meaning then, Meaning otherwise);
  Formula at_most(Meaning a, Meaning b, bool is_signed);
  /// These two take the name of an operator.
  Meaning binary(std::string_view name, Meaning a, Meaning b);
  Formula overflows(std::string_view name, Meaning a, Meaning b);

private:
  Bits bits(Meaning word);
  Bits signed_division(std::string_view name, const Bits &a, const Bits &b);
  Bits apply(std::string_view name, Bits a, Bits b);

  Workspace &space_;
  Words &words_;
  Gates gates_;
};

} // namespace trawl::smtlib
