#pragma once

#include "src/lower/blaster.hpp"

namespace trawl::lower {

/// The operators of bit-vectors: as circuits if their operands are blasted, and otherwise in integer arithmetic.
class BitVectors {
public:
  explicit BitVectors(Workspace &workspace) : words(workspace), blaster(workspace, words), space_(workspace) {}

  /// Requires `syntax::is_word_op`.
  Meaning apply(syntax::Op op, syntax::Indices indices, std::span<const Meaning> arguments);

  Words words;
  Blaster blaster;

private:
  using Loose = Words::Loose;

  Meaning word(syntax::Op op, syntax::Indices indices, Meaning a, Meaning b);
  Formula relation(syntax::Op op, Meaning a, Meaning b);
  Loose number(Meaning word, bool is_signed) { return is_signed ? words.as_signed(word) : words.as_unsigned(word); }
  Formula at_most(Meaning a, Meaning b, bool is_signed);
  Formula overflows(syntax::Op op, bool is_signed, Meaning a, Meaning b);
  Meaning bit(Formula is_set);
  Meaning inverted(Meaning a);
  Meaning either(Meaning a, Meaning b, bool is_exclusive);
  Meaning product(Meaning a, Meaning b);
  Meaning signed_division(syntax::Op op, Meaning a, Meaning b);
  Meaning shift(syntax::Op op, Meaning a, Meaning b);
  Meaning rotated_right(Meaning a, std::size_t places);
  Meaning joined(Meaning high, Meaning low);
  Meaning slice(Meaning word, std::size_t high, std::size_t low);

  Workspace &space_;
};

} // namespace trawl::lower
