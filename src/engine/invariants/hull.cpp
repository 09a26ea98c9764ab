#include "src/engine/invariants/hull.hpp"

#include "solver/term/store.hpp"

namespace trawl {

Hull::Hull(std::vector<Var> variables, const Valuation &point, bool with_congruences)
    : variables_(std::move(variables)), with_congruences_(with_congruences) {
  for (const Var var : variables_) {
    origin_.push_back(point(var).integer());
    equalities_.push_back(Linear(var) - origin_.back());
  }
}

void Hull::add(const Context &context, const Valuation &point) {
  const Evaluator value(std::cref(point));
  context.budget.spend(10 * equalities_.size());
  // One violated equality is given up, to cancel the violation of the others.
  std::optional<std::size_t> pivot;
  for (std::size_t i = 0; i < equalities_.size(); ++i)
    if (!value(equalities_[i]).is_zero() &&
        (!pivot || equalities_[i].monomials().size() < equalities_[*pivot].monomials().size()))
      pivot = i;
  if (pivot) {
    const Linear given_up = std::move(equalities_[*pivot]);
    equalities_.erase(equalities_.begin() + static_cast<std::ptrdiff_t>(*pivot));
    const Integer scale = value(given_up);
    for (Linear &equality : equalities_) {
      const Integer excess = value(equality);
      if (excess.is_zero()) continue;
      context.budget.spend(10 * (equality.monomials().size() + given_up.monomials().size()));
      equality = equality * scale - given_up * excess;
      equality.divide(equality.content());
    }
  }
  if (!with_congruences_) return;
  std::vector<Integer> offset;
  for (std::size_t i = 0; i < variables_.size(); ++i) offset.push_back(point(variables_[i]).integer() - origin_[i]);
  context.budget.spend(300 + 20 * variables_.size() * (lattice_.size() + 1));
  extend_hermite_form(lattice_, std::move(offset));
}

Cube Hull::literals(TermStore &terms) const {
  // Large numbers are accidents of the points so far, and hard on the solver.
  constexpr std::size_t most_bits = 16;
  Cube result;
  for (const Linear &equality : equalities_) result.push_back(terms.zero(equality));
  // The coordinates in the lattice's basis, each as a fraction, are integers.
  std::vector<std::pair<Linear, Integer>> coordinates;
  for (const auto &row : lattice_) {
    const std::size_t j = leading_position(row);
    Linear numerator = Linear(variables_[j]) - origin_[j];
    Integer denominator = 1;
    for (std::size_t k = 0; k < coordinates.size(); ++k) {
      if (lattice_[k][j].is_zero()) continue;
      const Integer common = lcm(denominator, coordinates[k].second);
      numerator *= exact_div(common, denominator);
      numerator.add(coordinates[k].first, -lattice_[k][j] * exact_div(common, coordinates[k].second));
      denominator = common;
    }
    coordinates.emplace_back(numerator, denominator * row[j]);
    const Formula congruence = terms.divides(denominator * row[j], numerator);
    if (congruence.is_arithmetic() && congruence.modulus().bits() <= most_bits) result.push_back(congruence);
  }
  return result;
}

} // namespace trawl
