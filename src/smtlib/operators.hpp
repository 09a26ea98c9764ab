#pragma once

#include "src/smtlib/workspace.hpp"

namespace trawl::smtlib {

/// The operators of SMT-LIB's theories Core and Ints.
class Operators {
public:
  explicit Operators(Workspace &workspace) : space_(workspace), terms_(space_.terms), integers_(space_.integers) {}

  /// The value of `call`, whose head is an operator and whose other elements have the values `arguments`.
  Value apply(const SExpr &call, std::span<const Value> arguments);
  /// Likewise for a head `(_ divisible N)`.
  Value divisible(const SExpr &call, std::span<const Value> arguments);
  /// Digits, perhaps after a minus sign.
  TermId number(Symbol digits);
  /// To be called with `SymbolTable::truncate`.
  void forget_symbols(std::size_t kept) { numbers_.truncate(kept); }

private:
  void check(const SExpr &call, std::span<const Value> arguments) const;
  Formula connective(Symbol symbol, std::span<const Value> arguments);
  Formula relate(Symbol symbol, Value a, Value b);
  Formula chain(Symbol symbol, std::span<const Value> arguments);
  Formula distinct(std::span<const Value> arguments);
  Value product(const SExpr &call, std::span<const Value> arguments);
  Value division(const SExpr &call, std::span<const Value> arguments);

  Workspace &space_;
  TermStore &terms_;
  IntTerms &integers_;
  BySymbol<std::optional<TermId>> numbers_;
  std::vector<TermId> operands_;
};

} // namespace trawl::smtlib
