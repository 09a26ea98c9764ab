#include "solver/theory/arith/integer_check.hpp"

#include "solver/base/options.hpp"
#include "solver/theory/arith/lattice.hpp"

#include <algorithm>

namespace trawl {

using Outcome = Brancher::Outcome;

IntegerCheck::IntegerCheck(const Context &context, Simplex &simplex)
    : context_(context), simplex_(simplex), brancher_(context, simplex) {}

// Moves one nonbasic column so that the variable becomes an integer, if that breaks no bound and makes no fraction.
void IntegerCheck::patch(Column variable) {
  const Rational value = simplex_.value(variable);
  if (value.is_integer()) return;
  const Tableau &tableau = simplex_.tableau();
  const Tableau::Row &row = tableau.row(tableau.row_of(variable));
  const auto harmless = [&](Column column, const Integer &step) {
    return simplex_.admits(column, simplex_.value(column) + step) &&
           std::ranges::all_of(tableau.uses(column), [&](Tableau::Use use) {
             const Tableau::Row &other = tableau.row(use.row);
             const Rational before = simplex_.value(other.basic);
             const Rational after = before + Rational(step * tableau.coefficient(use), other.scale);
             return simplex_.admits(other.basic, after) && (after.is_integer() || !before.is_integer());
           });
  };
  for (const Tableau::Entry &entry : row.entries) {
    const Rational rate(entry.coefficient, row.scale);
    const Integer &period = rate.denominator();
    if (!mod(period, value.denominator()).is_zero() || simplex_.is_fixed(entry.column)) continue;
    const Integer forward = mod(
        -value.numerator() * exact_div(period, value.denominator()) * mod_inverse(rate.numerator(), period), period);
    for (const Integer &step : {forward, forward - period})
      if (harmless(entry.column, step)) return simplex_.move(entry.column, simplex_.value(entry.column) + step);
  }
}

// The columns that are not fixed change `scale * variable` by multiples of their coefficients' divisor, unless one
// of them is real.
std::optional<IntegerCheck::Conflict> IntegerCheck::gcd_test(Column variable, Splits *splits) const {
  const Tableau::Row &row = simplex_.tableau().row(simplex_.tableau().row_of(variable));
  Integer divisor = row.scale;
  Conflict reasons;
  for (const Tableau::Entry &entry : row.entries) {
    if (simplex_.is_real(entry.column)) return std::nullopt;
    if (!simplex_.is_fixed(entry.column))
      divisor = gcd(divisor, entry.coefficient);
    else if (!mod(entry.coefficient, row.scale).is_zero())
      for (const Side side : {lower_end, upper_end}) reasons.push_back(simplex_.bound(entry.column, side)->reason);
  }
  if ((simplex_.value(variable) * Rational(row.scale, divisor)).is_integer()) return std::nullopt;
  if (splits == nullptr) return reasons;
  // The reasons fix this sum of integers at a fraction.
  Linear sum = Linear(as_var(variable)) * exact_div(row.scale, divisor);
  for (const Tableau::Entry &entry : row.entries)
    if (mod(entry.coefficient, divisor).is_zero())
      sum.add(simplex_.form(entry.column), -exact_div(entry.coefficient, divisor));
  splits->cuts.push_back(sum - simplex_.value(sum).floor());
  return reasons;
}

// Every third split halves a narrow range, which ends in equalities that the lattice can use.
IntegerCheck::Result IntegerCheck::split(const std::vector<Column> &constraints) {
  ++context_.statistics.counter("lia.splits");
  if (++undecided_ % 3 == 0) {
    std::optional<Split> best;
    Integer narrowest = 64;
    for (const Column column : constraints) {
      if (simplex_.is_real(column)) continue;
      const Simplex::Bound *low = simplex_.bound(column, lower_end), *high = simplex_.bound(column, upper_end);
      if (low == nullptr || high == nullptr || low->value == high->value || high->value - low->value >= narrowest)
        continue;
      narrowest = high->value - low->value;
      best = Split{column, low->value + floor_div(narrowest, 2)};
    }
    if (best) return *best;
  }
  HashSet<Var> involved;
  for (const Column column : constraints) {
    const Linear form = simplex_.form(column);
    for (const Monomial &part : form.monomials()) involved.insert(part.var);
  }
  std::vector<Column> fractional = simplex_.fractional_variables();
  std::erase_if(fractional, [&](Column variable) { return !involved.contains(as_var(variable)); });
  return brancher_.split(fractional);
}

IntegerCheck::Result IntegerCheck::run(Splits *splits) {
  const SolverOptions &options = context_.options;
  std::vector<Column> fractional = simplex_.fractional_variables();
  if (fractional.empty()) return Solved{};
  ++context_.statistics.counter("lia.integer-checks");
  const Stopwatch stopwatch(context_.statistics.timer("lia.integer"));
  context_.budget.spend(100 + 50 * fractional.size());
  if (options.patch) {
    for (const Column variable : fractional) patch(variable);
    if ((fractional = simplex_.fractional_variables()).empty()) return Solved{};
  }
  if (options.gcd_test)
    for (const Column variable : fractional)
      if (auto conflict = gcd_test(variable, splits)) return *conflict;

  Conflict reasons;
  const Outcome outcome =
      brancher_.search(options.nodes / 10, false, reasons, splits != nullptr ? &splits->tree : nullptr);
  if (outcome == Outcome::solved) return Solved{};
  if (outcome == Outcome::infeasible) return reasons;
  // Giving up leaves the values of a node, which satisfy the bounds too.
  return solve_on_lattices(splits);
}

// Each connected group of constraints is a problem of its own. So reals cost nothing where no bound ties them to a
// variable that is a fraction.
IntegerCheck::Result IntegerCheck::solve_on_lattices(Splits *splits) {
  const auto nodes = context_.options.nodes;
  bool has_reals = false;
  const std::vector<Column> bounded = simplex_.bounded_columns();
  HashMap<Column, Integer> point;
  for (const Column variable : simplex_.fractional_variables()) {
    if (point.contains(variable)) continue;
    context_.budget.spend(4 * simplex_.mark() + simplex_.column_count());
    const std::vector<Column> constraints = connected(simplex_, bounded, {variable});
    LatticeProblem lattice(context_, simplex_, constraints, splits != nullptr);
    has_reals = has_reals || lattice.has_reals();
    const Outcome outcome = lattice.solve(nodes + nodes * undecided_ / 8);
    if (outcome == Outcome::infeasible && splits != nullptr) *splits = lattice.splits();
    if (outcome == Outcome::infeasible) return lattice.reasons();
    if (outcome == Outcome::undecided) return split(constraints);
    point.insert(lattice.point().begin(), lattice.point().end());
  }
  if (!has_reals) return simplex_.jump(point), Solved{};
  // The reals fail to fit only if their shadow was too large to be exact.
  if (simplex_.fit(point)) return Solved{};
  const std::vector<Column> fractional = simplex_.fractional_variables();
  return fractional.empty() ? Result(Solved{}) : brancher_.split(fractional);
}

} // namespace trawl
