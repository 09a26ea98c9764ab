#pragma once

#include <cstdint>
#include <vector>

namespace trawl::transform {

/// A set of the numbers below a limit. Two sets that meet in an operation must have the same limit.
class BitSet {
public:
  explicit BitSet(std::size_t limit = 0) : words_((limit + 63) / 64) {}

  bool contains(std::size_t number) const { return (words_[number / 64] >> number % 64 & 1) != 0; }
  void insert(std::size_t number) { words_[number / 64] |= std::uint64_t{1} << number % 64; }

  friend BitSet operator|(BitSet a, const BitSet &b) {
    for (std::size_t i = 0; i < a.words_.size(); ++i) a.words_[i] |= b.words_[i];
    return a;
  }
  friend BitSet operator&(BitSet a, const BitSet &b) {
    for (std::size_t i = 0; i < a.words_.size(); ++i) a.words_[i] &= b.words_[i];
    return a;
  }
  friend BitSet operator-(BitSet a, const BitSet &b) {
    for (std::size_t i = 0; i < a.words_.size(); ++i) a.words_[i] &= ~b.words_[i];
    return a;
  }

private:
  std::vector<std::uint64_t> words_;
};

} // namespace trawl::transform
