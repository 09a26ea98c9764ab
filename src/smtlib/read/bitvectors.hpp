#pragma once

#include "src/smtlib/read/blaster.hpp"

namespace trawl::smtlib {

/// A width or an index of at least `least`, and within the limit on widths.
std::size_t small_numeral(const SymbolTable &symbols, const SExpr &numeral, std::size_t least = 0);

/// The operators of SMT-LIB's bit-vectors.
class BitVectors {
public:
  explicit BitVectors(Workspace &workspace) : space_(workspace), words_(workspace), blaster_(workspace, words_) {}

  static bool has(std::string_view name);
  /// The value of `call`, whose head is one that it has, perhaps with indices.
  Meaning apply(const SExpr &call, std::span<const Meaning> arguments);
  /// `#b...`, `#x...` or `(_ bvN WIDTH)`.
  Meaning literal(const SExpr &node);
  void forget() { words_.forget(); }
  Blaster &blaster() { return blaster_; }

private:
  using Loose = Words::Loose;

  Meaning indexed(const SExpr &call, std::string_view name, Meaning a);
  Meaning unary(std::string_view name, Meaning a);
  Meaning binary(std::string_view name, Meaning a, Meaning b);
  Meaning compared(std::string_view name, Meaning a, Meaning b);
  Meaning overflows(std::string_view name, Meaning a, Meaning b);
  Meaning signed_division(std::string_view name, Meaning a, Meaning b);
  Meaning shift(std::string_view name, Meaning a, Meaning b);
  Meaning concat(Meaning high, Meaning low);
  Meaning extract(Meaning word, std::size_t high, std::size_t low);

  Workspace &space_;
  Words words_;
  Blaster blaster_;
};

} // namespace trawl::smtlib
