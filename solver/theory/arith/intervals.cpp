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
      states_[as_column(part.var)].sums.push_back(bound.column);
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

// Like `derive`, with the grid points and the strictness of the bounds apart. A bound between grid points is dropped.
void Intervals::derive_real(Column sum, Side side) {
  Integer total;
  std::size_t unlimited = 0, strict = 0;
  bool mixed = false;
  for_each_part(sum, [&](Column column, const Integer &coefficient) {
    mixed = mixed || !simplex_.is_real(column);
    const Place limit = place(column, side_of(coefficient, side));
    if (limit == 0) return void(++unlimited);
    total += grid::point(trail_[limit].value) * coefficient;
    strict += grid::is_strict(trail_[limit].value) ? 1 : 0;
  });
  if (unlimited > 1 || mixed) return;
  for (const auto &[var, coefficient] : simplex_.sum(sum).monomials()) {
    const Side used = side_of(coefficient, side);
    const Place limit = place(as_column(var), used);
    if (unlimited == 1 && limit != 0) continue;
    const Integer own = limit == 0 ? 0 : trail_[limit].value, scaled = grid::point(own) * coefficient - total;
    if (!mod(scaled, coefficient * grid::spacing).is_zero()) continue;
    const int inward = strict == (grid::is_strict(own) ? 1 : 0) ? 0 : used == upper_end ? 1 : -1;
    improve(as_column(var), opposite(used), exact_div(scaled, coefficient) + inward, sum);
  }
}

// Where all parts but one are limited on `side`, that one is limited on the other.
void Intervals::derive(Column sum, Side side) {
  if (place(sum, opposite(side)) == 0) return;
  if (simplex_.is_real(sum)) return derive_real(sum, side);
  Integer total;
  std::size_t unlimited = 0;
  for_each_part(sum, [&](Column column, const Integer &coefficient) {
    const Place limit = place(column, side_of(coefficient, side));
    if (limit == 0)
      ++unlimited;
    else
      total += trail_[limit].value * coefficient;
  });
  if (unlimited > 1) return;
  for (const auto &[var, coefficient] : simplex_.sum(sum).monomials()) {
    const Column column = as_column(var);
    const Side used = side_of(coefficient, side), found = opposite(used);
    const Place limit = place(column, used);
    if (unlimited == 1 && limit != 0) continue;
    Integer value = limit == 0 ? -total : trail_[limit].value * coefficient - total;
    if (coefficient.is_unit())
      value *= coefficient;
    else
      value = found == upper_end ? floor_div(value, coefficient) : ceil_div(value, coefficient);
    improve(column, found, std::move(value), sum);
  }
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
    for (const Column sum : states_[column].sums)
      if (sum != source) derive(sum, side_of(simplex_.sum(sum).coefficient(as_var(column)), side));
  }
  return true;
}

void Intervals::explain(std::initializer_list<Place> places, std::vector<Lit> &reasons, Splits *splits) {
  std::vector<Place> rounded;
  if (visited_.size() < trail_.size()) visited_.resize(trail_.size());
  ++visit_;
  todo_ = places;
  while (!todo_.empty()) {
    const Place current = todo_.back();
    todo_.pop_back();
    if (current == 0 || std::exchange(visited_[current], visit_) == visit_) continue;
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
