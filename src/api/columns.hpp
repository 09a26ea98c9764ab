// The simplex's columns as rules see them. Not installed.
#pragma once

#include "solver/theory/arith/simplex.hpp"
#include "src/api/bridge.hpp"

namespace trawl::extend {

inline void assign_bound(std::optional<Number> &number, const Simplex::Bound *bound) {
  if (bound == nullptr) return number.reset();
  Bridge::assign(number ? *number : number.emplace(), bound->value, 1);
}

/// Requires a variable, or a column that is in the tableau.
inline void assign(Column &view, const Simplex &simplex, trawl::Column column) {
  view.id = static_cast<std::size_t>(column);
  const Rational &value = simplex.stored_value(column);
  Bridge::assign(view.value, value.numerator(), value.denominator());
  assign_bound(view.lower, simplex.bound(column, lower_end));
  assign_bound(view.upper, simplex.bound(column, upper_end));
  view.rows = simplex.tableau().uses(column).size();
}

} // namespace trawl::extend
