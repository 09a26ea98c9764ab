#pragma once

#include "solver/num/rational.hpp"
#include "solver/theory/arith/rules.hpp"
#include "solver/theory/arith/settled_equations.hpp"
#include "solver/theory/theory.hpp"

#include <array>

namespace trawl {

/// Linear forms over columns use the type of terms.
constexpr Var as_var(Column column) { return {static_cast<std::uint32_t>(column), Sort::integer}; }
constexpr Column as_column(Var var) { return Column{var.slot()}; }

constexpr Side opposite(Side side) { return side == lower_end ? upper_end : lower_end; }
/// Whether `value` lies strictly outside a bound on this side.
template <class Number> bool beyond(Side side, const Number &value, const Integer &bound) {
  return side == lower_end ? value < bound : value > bound;
}

/// The general simplex of Dutertre and de Moura (CAV 2006) over integer bounds. Backtracking restores bounds, not
/// values. A nonbasic column without reals always has an integer value. A sum is in the tableau only while it has, or
/// lately had, a bound. For the bounds of real columns, see grid.hpp.
class Simplex {
public:
  struct Bound {
    Integer value;
    Column column;
    Side side;
    Lit reason;
    std::uint32_t previous;
  };

  /// Takes back the bounds that are asserted during its life.
  class Trial {
  public:
    explicit Trial(Simplex &simplex) : simplex_(simplex), mark_(simplex.mark()) {}
    Trial(const Trial &) = delete;
    Trial &operator=(const Trial &) = delete;
    ~Trial() { simplex_.backtrack(mark_); }

  private:
    Simplex &simplex_;
    std::size_t mark_;
  };

  explicit Simplex(const Context &context);

  Column add_variable(bool real = false);
  /// Whether it is a real variable or a sum with one, which need not have an integer value.
  bool is_real(Column column) const { return columns_[column].real; }
  /// The column for a sum of variables with the first coefficient positive, and no constant.
  Column column_for(const Linear &sum);
  std::size_t column_count() const { return columns_.size(); }
  bool is_variable(Column column) const { return sums_[column].is_constant(); }
  /// The column in terms of variables.
  Linear form(Column column) const { return is_variable(column) ? Linear(as_var(column)) : sums_[column]; }
  const Linear &sum(Column column) const { return sums_[column]; }

  /// False, with a `conflict`, if the opposite bound excludes it. A `permanent` bound is never taken back.
  bool assert_bound(Column column, Side side, const Integer &value, Lit reason, bool permanent = false);
  /// Null if there is none.
  const Bound *bound(Column column, Side side) const {
    const std::uint32_t place = columns_[column].bounds[side];
    return place == 0 ? nullptr : &trail_[place];
  }
  bool is_bounded(Column column) const {
    return (columns_[column].bounds[lower_end] | columns_[column].bounds[upper_end]) != 0;
  }
  bool is_fixed(Column column) const;
  /// Whether the value is within the column's bounds.
  bool admits(Column column, const Rational &value) const;
  /// The columns that have a bound.
  std::vector<Column> bounded_columns() const;
  /// Whether permanent bounds have fixed it, so that rows may leave it out.
  bool is_settled(Column column) const { return columns_[column].settled; }
  /// During a `check`: the basic columns that are out of their bounds, sorted.
  void violated(std::vector<Column> &into) const;

  std::size_t mark() const { return trail_.size(); }
  void backtrack(std::size_t mark);

  /// Whether the bounds have a rational solution, which `value` then gives; if not, `conflict` says why. Throws
  /// `grid::TooCoarse` in place of a conflict that does not hold over the reals. An interrupted check can be repeated,
  /// also with other bounds.
  bool check();
  /// Leaves out permanent bounds where it can.
  const std::vector<Premise> &conflict() const { return conflict_; }
  /// After a failed `check`: by how much the weighted sum of the bounds is violated, exactly.
  const Rational &conflict_margin() const { return margin_; }
  Rational value(Column column) const;
  Rational value(const Linear &form) const;
  /// Requires a variable, or a column that is in the tableau.
  const Rational &stored_value(Column column) const { return columns_[column].value; }
  /// The integer variables whose values are fractions.
  std::vector<Column> fractional_variables() const;
  /// Moves a nonbasic column, and the basic ones with it.
  void move(Column column, const Rational &to);
  /// Moves some variables to integers, and the others that are fractions to the nearest. That must satisfy the bounds.
  void jump(const HashMap<Column, Integer> &point);
  /// Like `jump`, but moves the reals too so as to satisfy the bounds. If they cannot, it returns false with the values
  /// at some rational solution. Requires that there is one.
  bool fit(const HashMap<Column, Integer> &point);
  const Tableau &tableau() const { return tableau_; }

private:
  struct State {
    Rational value;
    std::array<std::uint32_t, 2> bounds{};
    /// Updates of its row since it last had a bound.
    std::uint32_t idle = 0;
    /// Whether the tableau maintains the value, and whether that is final.
    bool live = true, settled = false;
    bool queued = false, real = false;
  };

  Column add_column(Linear sum);
  void enqueue(Column column);
  void activate(Column column);
  bool is_droppable(Column column) const { return lazy_rows_ && !is_bounded(column) && !is_variable(column); }
  void drop(Column column);
  void forget_if_settled(Column column);
  std::optional<Side> violated_side(Column column) const;
  bool at_bound(Column column, Side side) const;
  const Tableau::Entry *select_entering(const Tableau::Row &row, Side side, PivotRule &rule);
  void pivot(RowId id, const Tableau::Entry &entering, const Integer &target);
  void explain(const Tableau::Row &row, Side side);
  void confirm_conflict(const Tableau::Row &row, Side side) const;
  void verify_conflict(const Tableau::Row &row, Side side) const;

  Context context_;
  std::shared_ptr<PivotRule> rule_;
  Counter &pivots_;
  bool lazy_rows_;
  Tableau tableau_;
  Table<Column, State> columns_;
  Table<Column, Linear> sums_;
  HashMap<Linear, Column> column_of_;
  /// Place 0 stands for no bound.
  std::vector<Bound> trail_;
  std::size_t checked_ = 1;
  /// A heap, with the least first.
  std::vector<Column> suspects_;
  std::vector<Premise> conflict_;
  Rational margin_;
  /// Under `solver.self-check` only.
  SettledEquations settled_;
  std::vector<std::pair<Column, Integer>> scratch_;
  std::vector<const Tableau::Entry *> repairs_;
};

} // namespace trawl
