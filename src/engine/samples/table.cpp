// A pattern must differ from each row of the table in one of its literals, so its atoms are a hitting set of the
// differences between those rows and the stranger. Small ones are found by branching on the nearest row that is left.
#include "src/engine/samples/table.hpp"

#include <algorithm>
#include <numeric>

namespace trawl::samples {

class Table::Search {
public:
  Search(const Table &table, const Row &stranger) : table_(table), stranger_(stranger), banned_(table.costs_.size()) {
    std::vector<std::pair<std::size_t, std::size_t>> distances;
    table.budget_.spend(table.size() * (4 + stranger.words.size() / 8));
    for (std::size_t i = 0; i < table.size(); ++i) {
      std::size_t distance = 0;
      for (std::size_t w = 0; w < stranger.words.size(); ++w)
        distance += std::popcount(stranger.words[w] ^ table.rows_[i].words[w]);
      distances.emplace_back(distance, i);
    }
    std::ranges::sort(distances);
    for (const auto &[distance, row] : distances) nearest_.push_back(&table.rows_[row]);
  }

  struct Found {
    /// The less, the better: first the cost, and then how many rows each literal alone excludes.
    std::pair<std::size_t, std::size_t> score{SIZE_MAX, 0};
    Pattern pattern;
  };

  /// Improves `best` by patterns of so many literals.
  void run(std::size_t width, Found &best) { extend(nearest_, width, {0, 0}, best); }

private:
  using Rows = std::vector<const Row *>;
  using Score = std::pair<std::size_t, std::size_t>;

  Score with(Score score, std::size_t atom) const {
    const std::size_t count = table_.counts_[atom];
    return {score.first + table_.costs_[atom], score.second + (stranger_[atom] ? table_.size() - count : count)};
  }

  std::vector<std::size_t> atoms_in(const Row &set) const {
    std::vector<std::size_t> result;
    for (std::size_t w = 0; w < set.words.size(); ++w)
      for (std::uint64_t word = set.words[w] & ~banned_.words[w]; word != 0; word &= word - 1)
        result.push_back(w * Row::width + std::countr_zero(word));
    return result;
  }

  /// The last literal must exclude all the rows that `previous` leaves.
  void finish(const Rows &left, std::optional<std::size_t> previous, Score score, Found &best) {
    Row common = banned_;
    for (std::uint64_t &word : common.words) word = ~word;
    std::size_t work = 0;
    bool is_empty = false, has_rows = false;
    for (auto row = left.begin(); row != left.end() && !is_empty; ++row, ++work) {
      if (previous && (**row)[*previous] != stranger_[*previous]) continue;
      std::uint64_t any = 0;
      for (std::size_t w = 0; w < common.words.size(); ++w)
        any |= common.words[w] &= (*row)->words[w] ^ stranger_.words[w];
      is_empty = any == 0;
      has_rows = true;
      work += common.words.size() / 2;
    }
    table_.budget_.spend(3 + work / 8);
    if (is_empty || !has_rows) return;
    for (const std::size_t atom : atoms_in(common))
      if (with(score, atom) < best.score) {
        best = {with(score, atom), chosen_};
        best.pattern.literals.emplace_back(atom, stranger_[atom]);
      }
  }

  /// How many of the table's rows the chosen literals and this one leave.
  std::size_t survivors(std::size_t atom) const {
    std::size_t count = 0;
    const std::size_t words = table_.columns_[atom].size();
    table_.budget_.spend(1 + words / 4);
    for (std::size_t w = 0; w < words; ++w) {
      const auto agreeing = [&](std::size_t each) { return table_.columns_[each][w] ^ (stranger_[each] ? 0 : ~0ULL); };
      std::uint64_t word = agreeing(atom);
      for (const auto &literal : chosen_.literals) word &= agreeing(literal.first);
      count += std::popcount(word);
    }
    return count;
  }

  void extend(const Rows &left, std::size_t width, Score score, Found &best) {
    constexpr std::size_t least_cost = 2, exhaustive = 3, beam = 3;
    if (left.empty()) return;
    if (width == 1) return finish(left, std::nullopt, score, best);
    Row difference = stranger_;
    for (std::size_t w = 0; w < difference.words.size(); ++w) difference.words[w] ^= left[0]->words[w];
    std::vector<std::size_t> atoms = atoms_in(difference);
    if (width > exhaustive) {
      std::vector<std::pair<std::size_t, std::size_t>> ranks;
      for (const std::size_t atom : atoms) ranks.emplace_back(survivors(atom) * table_.costs_[atom], atom);
      std::ranges::sort(ranks);
      atoms.resize(std::min(atoms.size(), beam));
      for (std::size_t i = 0; i < atoms.size(); ++i) atoms[i] = ranks[i].second;
    }
    const Row before = banned_;
    for (const std::size_t atom : atoms) {
      banned_.set(atom, true);
      const Score next = with(score, atom);
      if (next.first + (width - 1) * least_cost > best.score.first) continue;
      chosen_.literals.emplace_back(atom, stranger_[atom]);
      if (width == 2) {
        finish(left, atom, next, best);
      } else {
        Rows rest;
        table_.budget_.spend(5 + left.size() / 6);
        std::ranges::copy_if(left, std::back_inserter(rest), [&](auto row) { return (*row)[atom] == stranger_[atom]; });
        extend(rest, width - 1, next, best);
      }
      chosen_.literals.pop_back();
    }
    banned_ = before;
  }

  const Table &table_;
  const Row &stranger_;
  Rows nearest_;
  Pattern chosen_;
  /// The atoms with which all patterns have been tried.
  Row banned_;
};

Table::Table(Budget &budget, std::vector<std::size_t> costs)
    : budget_(budget), costs_(std::move(costs)), columns_(costs_.size()), counts_(costs_.size()) {}

bool Table::add(const Row &row) {
  budget_.spend(5 + row.words.size() / 2);
  if (!known_.insert(row).second) return false;
  budget_.spend(costs_.size() / 4);
  for (std::size_t atom = 0; atom < costs_.size(); ++atom) {
    if (size() % Row::width == 0) columns_[atom].push_back(0);
    columns_[atom].back() |= std::uint64_t{row[atom]} << (size() % Row::width);
    counts_[atom] += row[atom] ? 1 : 0;
  }
  rows_.push_back(row);
  return true;
}

std::optional<Pattern> Table::separate(const std::vector<Row> &strangers, std::size_t widest) const {
  if (rows_.empty()) return Pattern{};
  std::vector<Search> searches;
  for (const Row &row : strangers)
    if (!known_.contains(row)) searches.emplace_back(*this, row);
  Search::Found best;
  for (std::size_t width = 1; width <= widest && best.pattern.literals.empty(); ++width)
    for (Search &search : searches) search.run(width, best);
  return best.pattern.literals.empty() ? std::nullopt : std::optional(best.pattern);
}

} // namespace trawl::samples
