#pragma once

#include "solver/base/hash.hpp"

#include <algorithm>
#include <bit>
#include <vector>

namespace trawl::samples {

/// A truth value for each atom of a vocabulary.
struct Row {
  static constexpr std::size_t width = 64;

  explicit Row(std::size_t atoms) : words((atoms + width - 1) / width) {}
  bool operator[](std::size_t atom) const { return (words[atom / width] >> (atom % width) & 1) != 0; }
  void set(std::size_t atom, bool value) { words[atom / width] |= std::uint64_t{value} << (atom % width); }

  std::size_t hash() const {
    std::size_t result = 0;
    for (const std::uint64_t word : words) result = mix(result, word);
    return result;
  }
  friend bool operator==(const Row &, const Row &) = default;

  std::vector<std::uint64_t> words;
};

/// Truth values for a few atoms. A lemma says that no row has them all.
struct Pattern {
  std::vector<std::pair<std::size_t, bool>> literals;

  bool matches(const Row &row) const {
    return std::ranges::all_of(literals, [&](const auto &literal) { return row[literal.first] == literal.second; });
  }
};

} // namespace trawl::samples
