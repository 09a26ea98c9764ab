#pragma once

#include <cstdint>
#include <numeric>
#include <utility>
#include <vector>

namespace trawl {

/// Disjoint sets of the numbers below a bound, whose unions can be taken back, the last first.
class Groups {
public:
  using Member = std::uint32_t;

  explicit Groups(std::size_t members) : parents_(members), sizes_(members, 1) {
    std::iota(parents_.begin(), parents_.end(), 0);
  }

  /// The member that stands for its whole group.
  Member find(Member member) const {
    while (parents_[member] != member) member = parents_[member];
    return member;
  }

  void unite(Member a, Member b) {
    Member larger = find(a), smaller = find(b);
    if (larger == smaller) return;
    if (sizes_[larger] < sizes_[smaller]) std::swap(larger, smaller);
    parents_[smaller] = larger;
    sizes_[larger] += sizes_[smaller];
    joined_.push_back(smaller);
  }

  std::size_t mark() const { return joined_.size(); }
  void backtrack(std::size_t mark) {
    for (; joined_.size() > mark; joined_.pop_back()) {
      const Member smaller = joined_.back();
      sizes_[std::exchange(parents_[smaller], smaller)] -= sizes_[smaller];
    }
  }

private:
  std::vector<Member> parents_, sizes_, joined_;
};

} // namespace trawl
