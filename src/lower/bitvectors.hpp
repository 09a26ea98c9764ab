#pragma once

#include "src/lower/blaster.hpp"
#include "src/lower/laws.hpp"

namespace trawl::lower {

/// The operators of bit-vectors: as circuits if their operands are blasted, and otherwise in integer arithmetic.
class BitVectors {
public:
  explicit BitVectors(Workspace &workspace) : words(workspace), blaster(workspace, words), space_(workspace) {}

  /// Requires `syntax::is_word_op`.
  Meaning apply(syntax::Op op, syntax::Indices indices, std::span<const Meaning> arguments);

  Words words;
  Blaster blaster;
  /// If there are any, they stand for the integer operators that are not linear.
  std::optional<Laws> laws;

private:
  using Loose = Words::Loose;

  Meaning word(syntax::Op op, syntax::Indices indices, Meaning a, Meaning b);
  Formula relation(syntax::Op op, Meaning a, Meaning b);
  Loose number(Meaning word, bool is_signed) { return is_signed ? words.as_signed(word) : words.as_unsigned(word); }
  Formula at_most(Meaning a, Meaning b, bool is_signed);
  Formula overflows(syntax::Op op, bool is_signed, Meaning a, Meaning b);
  bool is_lawful(TermId operand) const { return laws && space_.integers.constant(operand) == nullptr; }
  Loose by_laws(syntax::Op op, std::size_t width, const Loose &a, const Loose &b);
  Loose by_laws(syntax::Op op, Meaning a, Meaning b);
  Meaning bit(Formula is_set);
  Meaning both(Meaning a, Meaning b);
  std::pair<Loose, Loose> divided(const Loose &a, const Loose &b, std::size_t width);
  Meaning shift_by_laws(syntax::Op op, Meaning a, Meaning b);
  Meaning from_integer(TermId integer, std::size_t width);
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
