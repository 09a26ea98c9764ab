#pragma once

#include "solver/base/table.hpp"
#include "solver/num/integer.hpp"

#include <cstdint>

namespace trawl {

/// A variable of the simplex.
enum class Column : std::uint32_t {};
enum class RowId : std::uint32_t { none = UINT32_MAX };

/// A sparse matrix with rows and columns linked. Rows have integer coefficients, so that the common case of 1 and -1
/// needs no fractions.
class Tableau {
public:
  struct Entry {
    Column column;
    std::uint32_t place_in_column;
    Integer coefficient;
  };
  /// `scale * basic` changes as the sum of the entries does. The scale is positive.
  struct Row {
    Column basic{};
    Integer scale;
    std::vector<Entry> entries;
  };
  struct Use {
    RowId row;
    std::uint32_t place_in_row;
  };

  void add_column();
  const Row &row(RowId id) const { return rows_[id]; }
  /// The rows of which `column` is a nonbasic entry.
  const std::vector<Use> &uses(Column column) const { return uses_[column]; }
  const Integer &coefficient(Use use) const { return rows_[use.row].entries[use.place_in_row].coefficient; }
  /// None for a column that is not basic.
  RowId row_of(Column column) const { return row_of_[column]; }
  /// Rows that are free have scale 0.
  const Table<RowId, Row> &rows() const { return rows_; }

  /// Adds `basic` as the sum, in which basic columns are replaced by their rows.
  void add_row(Column basic, const std::vector<std::pair<Column, Integer>> &sum);
  void remove_row(RowId id);
  /// Forgets a nonbasic column whose value is final.
  void remove_column(Column column);
  /// Makes `entering` the basic column of the row, which must hold it.
  void pivot(RowId id, Column entering);
  /// The entries touched since the last call.
  std::uint64_t take_work() { return std::exchange(work_, 0); }

private:
  void append(RowId id, Column column, Integer coefficient);
  void erase(RowId id, std::uint32_t place);
  void unlink(const Entry &entry);
  void eliminate(RowId id, std::uint32_t place, RowId source);

  Table<RowId, Row> rows_;
  std::vector<RowId> free_rows_;
  Table<Column, std::vector<Use>> uses_;
  Table<Column, RowId> row_of_;
  /// Scratch: 1 + a column's place in the row being changed, else 0.
  Table<Column, std::uint32_t> places_;
  std::uint64_t work_ = 0;
};

} // namespace trawl
