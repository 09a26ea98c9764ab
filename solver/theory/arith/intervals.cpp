#include "solver/theory/arith/intervals.hpp"

#include "solver/theory/arith/grid.hpp"

namespace trawl {
namespace {

/// The bound of a column that limits its product with `coefficient` on `side`.
Side side_of(const Integer &coefficient, Side side) { return coefficient.sign() > 0 ? side : opposite(side); }

} // namespace

Intervals::Intervals(const Simplex &simplex, Budget &budget, std::size_t longest_sum)
    : simplex_(simplex), budget_(budget), longest_sum_(longest_sum), trail_(1) {}

// The parts add up to zero.
template <class Visit> void Intervals::for_each_part(Column sum, const Visit &visit) const {
  visit(sum, Integer(-1));
  for (const auto &[var, coefficient] : simplex_.sum(sum).monomials()) visit(as_column(var), coefficient);
}

void Intervals::record(Bound bound) {
  State &state = states_[bound.column];
  if (state.is_free())
    for (const Monomial &part : simplex_.sum(bound.column).monomials())
      states_[as_column(part.var)].sums.push_back({bound.column, part.coefficient.sign() > 0});
  bound.previous = std::exchange(state.bounds[bound.side], trail_.size());
  trail_.push_back(std::move(bound));
}

void Intervals::assert_bound(Column column, Side side, const Integer &value, Lit reason) {
  if (simplex_.sum(column).monomials().size() > longest_sum_) return;
  states_.cover(column);
  const Place old = place(column, side);
  if (old == 0 || beyond(side, trail_[old].value, value)) record({value, column, side, reason, column, 0});
}

void Intervals::backtrack(std::size_t mark) {
  for (; trail_.size() > mark; trail_.pop_back()) {
    const Bound &bound = trail_.back();
    State &state = states_[bound.column];
    state.bounds[bound.side] = bound.previous;
    if (state.is_free())
      for (const Monomial &part : simplex_.sum(bound.column).monomials()) states_[as_column(part.var)].sums.pop_back();
  }
  propagated_ = std::min(propagated_, mark);
}

inline void Intervals::improve(Column column, Side side, Integer value, Column sum) {
  // Cycles such as x < y < x would creep along one unit at a time; the simplex is better at those.
  constexpr std::uint32_t most_updates = 4;
  if (const Place old = place(column, side); old != 0 && !beyond(side, trail_[old].value, value)) return;
  State &state = states_[column];
  if (std::exchange(state.round, round_) != round_) state.updates = 0;
  if (++state.updates <= most_updates && value.bits() < 1024)
    record({std::move(value), column, side, Lit::none, sum, 0});
}

inline Intervals::Place Intervals::limit(const Monomial &part, Side side) const {
  return place(as_column(part.var), side_of(part.coefficient, side));
}

// Like `derive_integer`, with the grid points and the strictness of the bounds apart. A bound between grid points is
// dropped.
void Intervals::derive_real(Column sum, Side side, const Monomial *unlimited) {
  const std::span<const Monomial> parts = simplex_.sum(sum).monomials();
  const Integer &whole = trail_[place(sum, opposite(side))].value;
  Integer total = -grid::point(whole);
  std::size_t strict = grid::is_strict(whole) ? 1 : 0;
  for (const Monomial &part : parts) {
    if (!simplex_.is_real(as_column(part.var))) return;
    if (&part == unlimited) continue;
    const Integer &value = trail_[limit(part, side)].value;
    total += grid::point(value) * part.coefficient;
    strict += grid::is_strict(value) ? 1 : 0;
  }
  for (const Monomial &part : unlimited != nullptr ? std::span(unlimited, 1) : parts) {
    const auto &[var, coefficient] = part;
    const Side used = side_of(coefficient, side);
    const Integer own = unlimited != nullptr ? 0 : trail_[limit(part, side)].value;
    const Integer scaled = grid::point(own) * coefficient - total;
    if (!coefficient.is_unit() && !mod(scaled, coefficient * grid::spacing).is_zero()) continue;
    const int inward = strict == (grid::is_strict(own) ? 1 : 0) ? 0 : used == upper_end ? 1 : -1;
    const Integer point = coefficient.is_unit() ? scaled * coefficient : exact_div(scaled, coefficient);
    improve(as_column(var), opposite(used), point + inward, sum);
  }
}

void Intervals::derive_integer(Column sum, Side side, const Monomial *unlimited) {
  const std::span<const Monomial> parts = simplex_.sum(sum).monomials();
  Integer total = -trail_[place(sum, opposite(side))].value;
  for (const Monomial &part : parts)
    if (&part != unlimited) total += trail_[limit(part, side)].value * part.coefficient;
  for (const Monomial &part : unlimited != nullptr ? std::span(unlimited, 1) : parts) {
    const auto &[var, coefficient] = part;
    const Side found = opposite(side_of(coefficient, side));
    Integer value = unlimited != nullptr ? -total : trail_[limit(part, side)].value * coefficient - total;
    if (coefficient.is_unit())
      value *= coefficient;
    else
      value = found == upper_end ? floor_div(value, coefficient) : ceil_div(value, coefficient);
    improve(as_column(var), found, std::move(value), sum);
  }
}

// Where all parts but one are limited on `side`, that one is limited on the other. Most calls find two without a limit,
// so they look before they compute.
inline void Intervals::derive(Column sum, Side side) {
  if (place(sum, opposite(side)) == 0) return;
  const Monomial *unlimited = nullptr;
  for (const Monomial &part : simplex_.sum(sum).monomials())
    if (limit(part, side) == 0 && std::exchange(unlimited, &part) != nullptr) return;
  simplex_.is_real(sum) ? derive_real(sum, side, unlimited) : derive_integer(sum, side, unlimited);
}

bool Intervals::propagate(std::vector<Place> &derived) {
  ++round_;
  while (propagated_ < trail_.size()) {
    budget_.spend(4);
    const auto current = static_cast<Place>(propagated_);
    const Column column = trail_[current].column, source = trail_[current].source;
    const Side side = trail_[current].side;
    const Place other = place(column, opposite(side));
    if (other != 0 && beyond(side, trail_[other].value, trail_[current].value)) {
      derived.insert(derived.end(), {current, other});
      return false;
    }
    ++propagated_;
    if (place(column, side) != current) continue;
    if (source != column) derived.push_back(current);
    if (!simplex_.is_variable(column)) derive(column, opposite(side));
    for (const auto [sum, is_positive] : states_[column].sums)
      if (sum != source) derive(sum, is_positive ? side : opposite(side));
  }
  return true;
}

void Intervals::explain(std::initializer_list<Place> places, std::size_t granted, std::vector<Lit> &reasons,
                        Splits *splits) {
  std::vector<Place> rounded;
  if (visited_.size() < trail_.size()) visited_.resize(trail_.size());
  ++visit_;
  todo_ = places;
  while (!todo_.empty()) {
    const Place current = todo_.back();
    todo_.pop_back();
    if (current == 0 || current < granted || std::exchange(visited_[current], visit_) == visit_) continue;
    const Bound &bound = trail_[current];
    if (bound.reason != Lit::none) {
      reasons.push_back(bound.reason);
      continue;
    }
    const Integer own = simplex_.sum(bound.source).coefficient(as_var(bound.column));
    if (splits != nullptr && !own.is_unit() && !simplex_.is_real(bound.column)) rounded.push_back(current);
    const Side side = opposite(side_of(own, bound.side));
    for_each_part(bound.source, [&](Column column, const Integer &coefficient) {
      if (column == bound.column) return;
      Place used = place(column, side_of(coefficient, side));
      while (used > current) used = trail_[used].previous;
      todo_.push_back(used);
    });
  }
  if (splits == nullptr) return;
  std::ranges::sort(rounded);
  for (const Place each : rounded) {
    const Bound &bound = trail_[each];
    splits->cuts.push_back((Linear(as_var(bound.column)) - bound.value) * (bound.side == upper_end ? 1 : -1));
  }
}

} // namespace trawl
