#include "solver/theory/arith/tableau.hpp"

namespace trawl {

void Tableau::add_column() {
  uses_.add();
  row_of_.add(RowId::none);
  places_.add(0);
}

void Tableau::append(RowId id, Column column, Integer coefficient) {
  std::vector<Entry> &entries = rows_[id].entries;
  std::vector<Use> &uses = uses_[column];
  entries.push_back({column, static_cast<std::uint32_t>(uses.size()), std::move(coefficient)});
  uses.push_back({id, static_cast<std::uint32_t>(entries.size() - 1)});
}

void Tableau::unlink(const Entry &entry) {
  std::vector<Use> &uses = uses_[entry.column];
  const Use last = uses.back();
  const std::uint32_t place = entry.place_in_column;
  uses[place] = last;
  rows_[last.row].entries[last.place_in_row].place_in_column = place;
  uses.pop_back();
}

void Tableau::erase(RowId id, std::uint32_t place) {
  std::vector<Entry> &entries = rows_[id].entries;
  unlink(entries[place]);
  if (place + 1 != entries.size()) {
    entries[place] = std::move(entries.back());
    uses_[entries[place].column][entries[place].place_in_column].place_in_row = place;
  }
  entries.pop_back();
}

void Tableau::add_row(Column basic, const std::vector<std::pair<Column, Integer>> &sum) {
  if (free_rows_.empty()) free_rows_.push_back(rows_.add());
  const RowId id = free_rows_.back();
  free_rows_.pop_back();
  rows_[id].basic = basic;
  rows_[id].scale = 1;
  row_of_[basic] = id;
  for (const auto &[column, coefficient] : sum) append(id, column, coefficient);
  for (const auto &[column, coefficient] : sum)
    if (row_of(column) != RowId::none) eliminate(id, uses_[column].back().place_in_row, row_of(column));
}

void Tableau::remove_row(RowId id) {
  Row &row = rows_[id];
  for (const Entry &entry : row.entries) unlink(entry);
  work_ += row.entries.size();
  row.entries.clear();
  row.scale = 0;
  row_of_[row.basic] = RowId::none;
  free_rows_.push_back(id);
}

void Tableau::remove_column(Column column) {
  while (!uses_[column].empty()) erase(uses_[column].back().row, uses_[column].back().place_in_row);
}

// Replaces the entry at `place`, which is the basic column of `source`, by that row.
void Tableau::eliminate(RowId id, std::uint32_t place, RowId source) {
  Row &row = rows_[id];
  const Row &other = rows_[source];
  Integer factor = row.entries[place].coefficient;
  erase(id, place);
  if (!other.scale.is_one()) {
    const Integer common = gcd(factor, other.scale), stretch = exact_div(other.scale, common);
    factor = exact_div(factor, common);
    row.scale *= stretch;
    for (Entry &entry : row.entries) entry.coefficient *= stretch;
  }
  const auto before = static_cast<std::uint32_t>(row.entries.size());
  for (std::uint32_t i = 0; i < before; ++i) places_[row.entries[i].column] = i + 1;
  for (const Entry &entry : other.entries) {
    const std::uint32_t found = places_[entry.column];
    if (found == 0)
      append(id, entry.column, entry.coefficient * factor);
    else
      row.entries[found - 1].coefficient += entry.coefficient * factor;
  }
  for (std::uint32_t i = before; i-- > 0;) {
    places_[row.entries[i].column] = 0;
    if (row.entries[i].coefficient.is_zero()) erase(id, i);
  }
  work_ += 2 + before / 2 + other.entries.size();
  if (row.scale.is_one()) return;
  work_ += row.entries.size() * (row.scale.is_small() && factor.is_small() ? 1 : 20 + row.scale.bits() / 16);
  Integer content = row.scale;
  for (const Entry &entry : row.entries)
    if ((content = gcd(content, entry.coefficient)).is_one()) return;
  row.scale = exact_div(row.scale, content);
  for (Entry &entry : row.entries) entry.coefficient = exact_div(entry.coefficient, content);
}

void Tableau::pivot(RowId id, Column entering) {
  Row &row = rows_[id];
  std::uint32_t place = 0;
  while (row.entries[place].column != entering) ++place;
  const Integer coefficient = row.entries[place].coefficient;
  erase(id, place);
  append(id, row.basic, -row.scale);
  if (coefficient.sign() > 0)
    for (Entry &entry : row.entries) entry.coefficient = -entry.coefficient;
  row.scale = abs(coefficient);
  row_of_[row.basic] = RowId::none;
  row_of_[row.basic = entering] = id;
  while (!uses_[entering].empty()) eliminate(uses_[entering].back().row, uses_[entering].back().place_in_row, id);
}

} // namespace trawl
