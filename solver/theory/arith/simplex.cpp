// What holds between any two calls, and wherever `check` can be interrupted:
//
// 1. The value of a live sum is that of its variables. A sum that is not live has no row and is in none.
// 2. A row says how its basic column changes with the nonbasic ones. It has no constant: the values carry that. So a
//    *settled* column, which permanent bounds have fixed, can leave all rows once it is nonbasic and has its value.
// 3. For the bounds before `checked_`: their columns are live, the nonbasic ones satisfy them, and the basic ones that
//    do not are among the `suspects_`.
//
// Backtracking only loosens bounds, which keeps all three. So it need not touch a value or a row.
#include "solver/theory/arith/simplex.hpp"

#include "solver/base/options.hpp"
#include "solver/theory/arith/grid.hpp"

#include <algorithm>

namespace trawl {
namespace {

/// The bound of an entry that keeps it from moving the basic column back inside `side`.
Side blocking_side(const Tableau::Entry &entry, Side side) {
  return entry.coefficient.sign() > 0 ? opposite(side) : side;
}

/// Calls `visit(column, side, weight)` for the bounds that keep the basic column outside `side`, and first for that
/// one.
template <class Visit> void for_each_bound(const Tableau::Row &row, Side side, const Visit &visit) {
  visit(row.basic, side, row.scale);
  for (const Tableau::Entry &entry : row.entries)
    visit(entry.column, blocking_side(entry, side), abs(entry.coefficient));
}

} // namespace

Simplex::Simplex(const Context &context)
    : context_(context), rule_(make_pivot_rule(context)), pivots_(context.statistics.counter("simplex.pivots")),
      lazy_rows_(context.options.lazy_rows), trail_(1) {}

Column Simplex::add_column(Linear sum) {
  tableau_.add_column();
  const bool real =
      std::ranges::any_of(sum.monomials(), [&](const Monomial &part) { return is_real(as_column(part.var)); });
  columns_.add({.value = {}, .live = sum.is_constant(), .real = real});
  return sums_.add(std::move(sum));
}

Column Simplex::add_variable(bool real) {
  const Column column = add_column({});
  columns_[column].real = real;
  return column;
}

Column Simplex::column_for(const Linear &sum) {
  if (sum.is_variable()) return as_column(sum.monomials().front().var);
  const auto [found, is_new] = column_of_.try_emplace(sum);
  if (is_new) found.value() = add_column(sum);
  return found->second;
}

bool Simplex::assert_bound(Column column, Side side, const Integer &value, Lit reason, bool permanent) {
  const Bound *same = bound(column, side), *other = bound(column, opposite(side));
  if (same != nullptr && !beyond(side, same->value, value)) return true;
  if (other != nullptr && beyond(side, other->value, value)) {
    conflict_ = {{reason, 1}, {other->reason, 1}};
    return false;
  }
  State &state = columns_[column];
  trail_.push_back({value, column, side, reason, state.bounds[side]});
  state.bounds[side] = trail_.size() - 1;
  state.idle = 0;
  // Permanent bounds come before all others, so the opposite one is permanent too.
  if (permanent && is_fixed(column)) {
    state.settled = true;
    if (context_.options.self_check) settled_.add(form(column) - value);
  }
  return true;
}

bool Simplex::is_fixed(Column column) const {
  const Bound *low = bound(column, lower_end), *high = bound(column, upper_end);
  return low != nullptr && high != nullptr && low->value == high->value;
}

bool Simplex::admits(Column column, const Rational &value) const {
  const Bound *low = bound(column, lower_end), *high = bound(column, upper_end);
  return (low == nullptr || value >= low->value) && (high == nullptr || value <= high->value);
}

// Each column is taken at the later of its two present bounds, and so once.
std::vector<Column> Simplex::bounded_columns() const {
  std::vector<Column> result;
  for (std::size_t place = 1; place < trail_.size(); ++place) {
    const auto &bounds = columns_[trail_[place].column].bounds;
    if (place == std::max(bounds[lower_end], bounds[upper_end])) result.push_back(trail_[place].column);
  }
  return result;
}

void Simplex::backtrack(std::size_t mark) {
  for (; trail_.size() > mark; trail_.pop_back())
    columns_[trail_.back().column].bounds[trail_.back().side] = trail_.back().previous;
  checked_ = std::min(checked_, mark);
}

Rational Simplex::value(Column column) const {
  return columns_[column].live ? columns_[column].value : value(sums_[column]);
}

Rational Simplex::value(const Linear &form) const {
  Rational sum = form.constant();
  for (const auto &[var, coefficient] : form.monomials())
    sum.add_scaled(columns_[as_column(var)].value, coefficient, 1);
  return sum;
}

std::vector<Column> Simplex::fractional_variables() const {
  std::vector<Column> result;
  for (const Tableau::Row &row : tableau_.rows())
    if (!row.scale.is_zero() && !columns_[row.basic].value.is_integer() && is_variable(row.basic) &&
        !is_real(row.basic))
      result.push_back(row.basic);
  return result;
}

std::optional<Side> Simplex::violated_side(Column column) const {
  const State &state = columns_[column];
  for (const Side side : {lower_end, upper_end})
    if (state.bounds[side] != 0 && beyond(side, state.value, trail_[state.bounds[side]].value)) return side;
  return std::nullopt;
}

bool Simplex::at_bound(Column column, Side side) const {
  const State &state = columns_[column];
  return state.bounds[side] != 0 && state.value == trail_[state.bounds[side]].value;
}

void Simplex::enqueue(Column column) {
  if (columns_[column].queued || !violated_side(column)) return;
  columns_[column].queued = true;
  suspects_.push_back(column);
  std::push_heap(suspects_.begin(), suspects_.end(), std::greater<>());
}

// A settled variable that has yet to move to its value must be in the row, so that the sum moves with it.
void Simplex::activate(Column column) {
  scratch_.clear();
  for (const auto &[var, coefficient] : sums_[column].monomials()) {
    const Column part = as_column(var);
    const bool forgotten = columns_[part].settled && tableau_.row_of(part) == RowId::none && !violated_side(part);
    if (!forgotten) scratch_.emplace_back(part, coefficient);
  }
  columns_[column].value = value(sums_[column]);
  columns_[column].live = true;
  tableau_.add_row(column, scratch_);
}

void Simplex::drop(Column column) {
  tableau_.remove_row(tableau_.row_of(column));
  columns_[column].live = false;
}

void Simplex::forget_if_settled(Column column) {
  if (columns_[column].settled) tableau_.remove_column(column);
}

void Simplex::move(Column column, const Rational &to) {
  const Rational delta = to - columns_[column].value;
  columns_[column].value = to;
  const auto &uses = tableau_.uses(column);
  for (std::size_t i = uses.size(); i-- > 0;) {
    const Tableau::Row &row = tableau_.row(uses[i].row);
    State &basic = columns_[row.basic];
    // A row without bounds goes once it has cost as much as it would to bring it back.
    if (is_droppable(row.basic) && ++basic.idle > 4 + 2 * row.entries.size()) {
      drop(row.basic);
      continue;
    }
    basic.value.add_scaled(delta, tableau_.coefficient(uses[i]), row.scale);
    enqueue(row.basic);
  }
}

// The rows are identities among the variables, so any values satisfy them once the sums are computed again.
void Simplex::jump(const HashMap<Column, Integer> &point) {
  for (const auto &[column, value] : point) columns_[column].value = value;
  for (std::uint32_t i = 0; i < columns_.size(); ++i) {
    State &state = columns_[Column{i}];
    if (!is_variable(Column{i})) {
      if (state.live) state.value = value(sums_[Column{i}]);
    } else if (!state.value.is_integer() && !state.real) {
      state.value = state.value.round();
    }
  }
}

bool Simplex::fit(const HashMap<Column, Integer> &point) {
  const auto try_point = [&] {
    const Trial trial(*this);
    for (std::uint32_t i = 0; i < columns_.size(); ++i) {
      const Column column{i};
      if (!is_variable(column) || is_real(column)) continue;
      const Integer *given = find_value(point, column);
      const Integer target = given != nullptr ? *given : value(column).round();
      if (!assert_bound(column, lower_end, target, Lit::none) || !assert_bound(column, upper_end, target, Lit::none))
        return false;
    }
    return check();
  };
  if (try_point()) return true;
  if (!check()) throw std::logic_error("the simplex has lost its solution");
  return false;
}

void Simplex::violated(std::vector<Column> &into) const {
  into.clear();
  for (const Column column : suspects_)
    if (tableau_.row_of(column) != RowId::none && violated_side(column)) into.push_back(column);
  std::sort(into.begin(), into.end());
}

const Tableau::Entry *Simplex::select_entering(const Tableau::Row &row, Side side, PivotRule &rule) {
  repairs_.clear();
  for (const Tableau::Entry &entry : row.entries)
    if (!at_bound(entry.column, blocking_side(entry, side))) repairs_.push_back(&entry);
  return repairs_.empty() ? nullptr : repairs_[rule.entering(*this, row, repairs_)];
}

// Moves the entering column until the basic one reaches `target`, and then exchanges the two. The entering column may
// pass a bound of its own on the way, which makes it the next suspect. Rows without bounds go first, as they would only
// fill up.
void Simplex::pivot(RowId id, const Tableau::Entry &entering, const Integer &target) {
  const Column leaving = tableau_.row(id).basic, column = entering.column;
  Rational to = columns_[column].value;
  const Rational gap = Rational(target) - columns_[leaving].value;
  if (entering.coefficient.is_unit())
    to.add_scaled(gap, tableau_.row(id).scale * entering.coefficient, 1);
  else
    to.add_scaled(gap, tableau_.row(id).scale, entering.coefficient);
  const auto &uses = tableau_.uses(column);
  for (std::size_t i = uses.size(); i-- > 0;)
    if (const Column basic = tableau_.row(uses[i].row).basic; is_droppable(basic)) drop(basic);
  move(column, to);
  tableau_.pivot(id, column);
  forget_if_settled(leaving);
  if (is_droppable(column))
    drop(column);
  else
    enqueue(column);
  ++pivots_;
}

bool Simplex::check() {
  std::uint64_t work = 0;
  // The new bounds first. Nothing in this loop spends ticks, so it is never left half done.
  for (; checked_ < trail_.size(); ++checked_) {
    const Column column = trail_[checked_].column;
    work += 2;
    if (!columns_[column].live) activate(column);
    if (tableau_.row_of(column) != RowId::none) {
      enqueue(column);
      continue;
    }
    if (const auto side = violated_side(column)) {
      work += tableau_.uses(column).size();
      move(column, bound(column, *side)->value);
    }
    forget_if_settled(column);
  }
  // Repairing the least suspect by the least entry cannot cycle (Bland, 1977). Other rules are faster but may, so they
  // get only so many pivots. A suspect stays in the queue through a conflict, since a backtrack may leave it violated.
  BlandRule bland;
  std::size_t patience = context_.options.bland_after + tableau_.rows().size();
  const auto acquit = [&] {
    columns_[suspects_.front()].queued = false;
    std::pop_heap(suspects_.begin(), suspects_.end(), std::greater<>());
    suspects_.pop_back();
  };
  while (true) {
    context_.budget.spend(std::exchange(work, 10) + tableau_.take_work());
    if (suspects_.empty()) return true;
    const Column least = suspects_.front();
    if (tableau_.row_of(least) == RowId::none || !violated_side(least)) {
      acquit();
      continue;
    }
    PivotRule &rule = patience > 0 ? *rule_ : bland;
    const Column column = rule.leaving(*this, least);
    const RowId id = tableau_.row_of(column);
    const Side side = *violated_side(column);
    const Tableau::Entry *entering = select_entering(tableau_.row(id), side, rule);
    if (entering == nullptr) {
      explain(tableau_.row(id), side);
      return false;
    }
    if (column == least) acquit();
    pivot(id, *entering, bound(column, side)->value);
    if (patience > 0) --patience;
  }
}

// Every entry is at the bound that keeps it from helping. So the row is the Farkas combination, with its coefficients
// for weights, and the basic column's distance from its bound is the margin.
void Simplex::explain(const Tableau::Row &row, Side side) {
  conflict_.clear();
  for_each_bound(row, side, [&](Column column, Side used, const Integer &weight) {
    conflict_.push_back({bound(column, used)->reason, weight, used});
  });
  const Rational gap = (columns_[row.basic].value - bound(row.basic, side)->value) * row.scale;
  margin_ = side == upper_end ? gap : -gap;
  if (context_.options.self_check) verify_conflict(row, side);
  confirm_conflict(row, side);
}

// The units by which the strict bounds are too tight must not outweigh the margin; grid.hpp says why that suffices.
void Simplex::confirm_conflict(const Tableau::Row &row, Side side) const {
  Integer units;
  for_each_bound(row, side, [&](Column column, Side used, const Integer &weight) {
    if (is_real(column) && grid::is_strict(bound(column, used)->value)) units += weight;
  });
  if (margin_ < units) throw grid::TooCoarse();
}

// The weighted sum of the bounds, each as `term <= 0`, must equal the margin wherever the settled columns have their
// values, and that must be positive.
void Simplex::verify_conflict(const Tableau::Row &row, Side side) const {
  Linear total;
  for_each_bound(row, side, [&](Column column, Side used, const Integer &weight) {
    total.add(form(column) - bound(column, used)->value, used == upper_end ? weight : -weight);
  });
  if (margin_.sign() <= 0 || !settled_.imply(std::move(total), margin_))
    throw std::logic_error("a simplex conflict is wrong");
}

} // namespace trawl
