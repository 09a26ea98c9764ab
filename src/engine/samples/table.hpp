#pragma once

#include "solver/base/budget.hpp"
#include "src/engine/samples/row.hpp"

#include <optional>

namespace trawl::samples {

/// The rows that the invariant of one location must allow.
class Table {
public:
  /// Takes a cost for each atom.
  Table(Budget &budget, std::vector<std::size_t> costs);

  /// Whether the row is new.
  bool add(const Row &row);
  std::size_t size() const { return rows_.size(); }
  /// A cheap pattern that matches some of the `strangers` and no row of the table, with at most `widest` literals.
  std::optional<Pattern> separate(const std::vector<Row> &strangers, std::size_t widest) const;

private:
  class Search;

  Budget &budget_;
  std::vector<std::size_t> costs_;
  std::vector<Row> rows_;
  HashSet<Row> known_;
  /// For each atom, a bit for each row, and how many of them are set.
  std::vector<std::vector<std::uint64_t>> columns_;
  std::vector<std::size_t> counts_;
};

} // namespace trawl::samples
