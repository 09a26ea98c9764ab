// How `Arithmetic` lays stepping stones. They are atoms that no gate needs, so the simplex never gets them, and they
// constrain the search only through valid clauses.
#include "solver/base/options.hpp"
#include "solver/theory/arith/arithmetic.hpp"
#include "solver/theory/arith/grid.hpp"

namespace trawl {

/// The premise's bound times its weight. That of a real column is moved back to its grid point.
SteppingStones::Inequality Arithmetic::weighted(const Premise &premise) {
  const Atom &meant = atom(premise.reason);
  const bool is_negated = meant.comparison == Comparison::at_most && premise.side == lower_end;
  const Integer value = is_negated ? meant.value + 1 : meant.value;
  const bool strict = simplex_.is_real(meant.column) && grid::is_strict(value);
  const Linear excess = simplex_.form(meant.column) - (strict ? grid::point(value) : value);
  return {excess * (premise.side == upper_end ? premise.weight : -premise.weight), strict};
}

// A sum of integers is rounded. One of reals is divided only as far as leaves its bound on the grid.
Lit Arithmetic::stone(const SteppingStones::Inequality &sum, bool is_real) {
  Linear form = sum.excess.without_constant();
  const auto is_integer = [&](const Monomial &part) { return !simplex_.is_real(as_column(part.var)); };
  if (is_real && std::ranges::all_of(form.monomials(), is_integer)) return Lit::none;
  const bool flip = form.monomials().front().coefficient.sign() < 0;
  const Integer unit = is_real ? grid::spacing : 1, points = exact_div(-sum.excess.constant(), unit);
  const Integer divisor = is_real ? gcd(form.content(), points) : form.content();
  form.divide(flip ? -divisor : divisor);
  const Integer bound = floor_div(points, divisor) * (flip ? -unit : unit);
  const std::size_t known = simplex_.column_count();
  const Column column = simplex_.column_for(form);
  if (simplex_.column_count() > known) {
    stones_.disregard(column);
    ++context_.statistics.counter("lia.stones");
  }
  return literal(column, Comparison::at_most, flip != sum.strict ? bound - 1 : bound) ^ flip;
}

void Arithmetic::shorten(std::vector<Lit> &clause) {
  constexpr std::size_t least_premises = 4;
  const std::int64_t patience = context_.options.stones;
  if (patience == 0 || ++search_conflicts_ < patience || conflict_.size() < least_premises) return;
  const bool is_real = simplex_.is_real(atom(conflict_.front().reason).column);
  std::vector<std::pair<Lit, SteppingStones::Inequality>> bounds;
  for (const Premise &premise : conflict_) {
    // Integers and reals have different units, and only the simplex's conflicts have weights.
    if (premise.weight.is_zero() || simplex_.is_real(atom(premise.reason).column) != is_real) return;
    bounds.emplace_back(premise.reason, weighted(premise));
  }
  const auto denial = [](std::vector<Lit> literals) {
    for (Lit &each : literals) each = ~each;
    return literals;
  };
  clause = denial(stones_.shorten(bounds, [&](const SteppingStones::Inequality &sum, std::vector<Lit> reasons) {
    const Lit lit = stone(sum, is_real);
    if (lit == Lit::none || circuit_.is_true(lit)) return lit;
    reasons.push_back(~lit);
    sat_.add_clause(denial(std::move(reasons)), true);
    return lit;
  }));
}

} // namespace trawl
