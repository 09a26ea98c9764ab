// What a path has shown of the variables so far.
#pragma once

#include "solver/term/formula.hpp"

#include <functional>

namespace trawl::explore {

/// The number of a variable in `Bindings`.
using Cell = std::uint32_t;
/// It holds 0, so that a constant is an offset from it.
constexpr Cell zero_cell = 0;

/// A cell's value plus a constant.
struct Shifted {
  Cell cell = zero_cell;
  Integer offset;

  std::size_t hash() const { return mix(cell, offset.hash()); }
  friend bool operator==(const Shifted &, const Shifted &) = default;
};

/// A linear term over cells.
struct Sum {
  std::vector<std::pair<Cell, Integer>> parts;
  Integer constant;
};

/// A literal over cells. A Boolean is a cell with 0 or 1.
struct Test {
  /// Requires a literal without applications.
  Test(Formula formula, const std::function<Cell(Var)> &cell_of);

  /// Whether it holds where its sum has this value.
  bool holds(const Integer &value) const;

  Formula literal;
  Sum sum;
  bool is_equation;
};

/// A conjunction of tests that can be taken back in the reverse order. Those that say `x = c` or `x = y + c` bind a
/// cell. The others are evaluated when their cells are bound, and are *open* until then.
class Bindings {
public:
  struct Mark {
    std::size_t bound = 0, open = 0;
  };

  /// The variables of the cells from now on, of which the first stands for `zero_cell`. They must outlive their use.
  void use(const std::vector<Var> &variables);
  /// Requires a free cell, and a value whose cell is free or `zero_cell`.
  void bind(Cell cell, Shifted value) {
    is_stale_ |= is_watched_[cell] != 0;
    values_[cell] = std::move(value);
    bound_.push_back(cell);
  }
  /// False if the tests are seen to contradict the earlier ones. They must outlive their use.
  bool assume(const std::vector<Test> &tests);

  Mark mark() const { return {bound_.size(), open_.size()}; }
  void undo(Mark mark);

  /// In terms of a free cell, or of `zero_cell`.
  Shifted value(Cell cell) const {
    Shifted result = values_[cell];
    while (values_[result.cell].cell != result.cell) {
      result.offset += values_[result.cell].offset;
      result.cell = values_[result.cell].cell;
    }
    return result;
  }
  /// Some of them may have been decided since.
  const std::vector<const Test *> &open() const { return open_; }
  /// A test's sum over free cells. It lasts until the next call.
  const Sum &reduced(const Test &test);

private:
  enum class Status : std::uint8_t { holds, fails, open };
  Status apply(const Test &test);

  const std::vector<Var> *variables_ = nullptr;
  /// A free cell has itself.
  std::vector<Shifted> values_;
  /// Whether an open test may have the cell.
  std::vector<std::uint8_t> is_watched_;
  /// Whether such a cell has been bound since the open tests were last applied.
  bool is_stale_ = false;
  std::vector<Cell> bound_;
  std::vector<const Test *> open_;
  Sum reduced_;
};

} // namespace trawl::explore
