#pragma once

#include "solver/theory/arith/branching.hpp"

#include <variant>

namespace trawl {

/// Turns a rational solution of the simplex into an integer one, by the cheapest means that works. Reals stay
/// rational.
class IntegerCheck {
public:
  struct Solved {};
  /// The reasons of bounds that have no integer solution.
  using Conflict = std::vector<Lit>;
  using Result = std::variant<Solved, Conflict, Split>;

  IntegerCheck(const Context &context, Simplex &simplex);
  /// Requires a successful `Simplex::check`. With a conflict, it fills the empty `splits` with those that prove it.
  Result run(Splits *splits = nullptr);
  /// Starts the effort for each check small again.
  void reset() { undecided_ = 0; }

private:
  void patch(Column variable);
  std::optional<Conflict> gcd_test(Column variable, Splits *splits) const;
  Result solve_on_lattices(Splits *splits);
  Result split(const std::vector<Column> &constraints);

  Context context_;
  Simplex &simplex_;
  Brancher brancher_;
  std::size_t undecided_ = 0;
};

} // namespace trawl
