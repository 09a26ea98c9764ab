#pragma once

#include "solver/num/rational.hpp"
#include "solver/term/linear.hpp"

namespace trawl {

/// Linear equations in row echelon form. The self-check uses them to account for the columns that the simplex has
/// forgotten, without relying on its tableau.
class SettledEquations {
public:
  /// Adds `term = 0`.
  void add(Linear term) {
    reduce(term);
    if (!term.is_constant())
      rows_.emplace(term.monomials().back().var, term);
    else if (!term.constant().is_zero())
      contradictory_ = true;
  }

  /// Whether they imply that the term has this value.
  bool imply(Linear term, const Rational &value) const {
    const Rational factor = reduce(term);
    return contradictory_ || (term.is_constant() && value * factor == term.constant());
  }

private:
  /// Cancels the last variable while a row ends with it, and returns the factor by which that has scaled the term.
  Rational reduce(Linear &term) const {
    Rational factor = Integer(1);
    while (!term.is_constant()) {
      const Linear *row = find_value(rows_, term.monomials().back().var);
      if (row == nullptr) break;
      const Integer &lead = row->monomials().back().coefficient;
      term = term * lead - *row * term.monomials().back().coefficient;
      const Integer common = std::max(gcd(term.content(), term.constant()), Integer(1));
      term.divide(common);
      factor = factor * Rational(lead, common);
    }
    return factor;
  }

  /// By their last variable.
  HashMap<Var, Linear> rows_;
  bool contradictory_ = false;
};

} // namespace trawl
