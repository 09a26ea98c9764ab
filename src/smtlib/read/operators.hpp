#pragma once

#include "src/smtlib/read/blaster.hpp"

namespace trawl::smtlib {

/// The operators of SMT-LIB's theories Core, Ints and Reals.
class Operators {
public:
  Operators(Workspace &workspace, Blaster &blaster)
      : space_(workspace), terms_(space_.terms), integers_(space_.integers), blaster_(blaster) {}

  /// The value of `call`, whose head is an operator and whose other elements have the values `arguments`.
  Meaning apply(const SExpr &call, std::span<Meaning> arguments);
  /// Likewise for a head `(_ divisible N)`.
  Meaning divisible(const SExpr &call, std::span<const Meaning> arguments);
  /// Digits, perhaps after a minus sign.
  TermId number(Symbol digits);
  Meaning decimal(Symbol text);
  /// To be called with `SymbolTable::truncate`.
  void forget_symbols(std::size_t kept) { numbers_.truncate(kept); }

private:
  /// Also abstracts the formulas that are outside. A number is not, since it may be of another theory.
  void check(const SExpr &call, std::span<Meaning> arguments) const;
  /// For arguments that are reals, or that a conversion takes. Those of the first change to numerators.
  Meaning over_reals(const SExpr &call, std::span<Meaning> arguments);
  Meaning real_product(const SExpr &call, std::span<const Meaning> arguments);
  Meaning over_integers(const SExpr &call, std::span<const Meaning> arguments);
  TermId by_variable(Symbol symbol, TermId dividend, TermId divisor);
  Formula connective(Symbol symbol, std::span<const Meaning> arguments);
  Formula relate(Symbol symbol, Meaning a, Meaning b);
  Formula chain(Symbol symbol, std::span<const Meaning> arguments);
  Formula distinct(std::span<const Meaning> arguments);
  Meaning product(std::span<const Meaning> arguments);
  Meaning division(const SExpr &call, std::span<const Meaning> arguments);

  Workspace &space_;
  TermStore &terms_;
  TermTable &integers_;
  Blaster &blaster_;
  BySymbol<std::optional<TermId>> numbers_;
  std::vector<TermId> operands_;
};

} // namespace trawl::smtlib
