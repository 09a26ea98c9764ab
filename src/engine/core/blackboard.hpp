#pragma once

#include "src/engine/core/safety_problem.hpp"

#include <mutex>

namespace trawl {

/// A list that threads append to, and read from where they left off.
template <class Item> class Feed {
public:
  void append(const std::vector<Item> &items) {
    const std::lock_guard lock(mutex_);
    items_.insert(items_.end(), items.begin(), items.end());
  }
  /// The items from `position` on, which moves to the end.
  std::vector<Item> read(std::size_t &position) const {
    const std::lock_guard lock(mutex_);
    return {items_.begin() + static_cast<std::ptrdiff_t>(std::exchange(position, items_.size())), items_.end()};
  }

private:
  mutable std::mutex mutex_;
  std::vector<Item> items_;
};

/// What engines tell each other.
class Blackboard {
public:
  /// Each batch is inductive relative to those before it, so whatever has been read is inductive.
  Feed<Fact> invariants;
  /// Those of them that `find_invariants` has found, which rest on no others.
  Feed<Fact> cheap_invariants;

  /// One for all engines, so that their transitions mean the same. Every call must name the same system.
  const SafetyProblem &problem(TermStore &terms, const RuleSystem &system) {
    std::call_once(built_, [&] { problem_.emplace(terms, system); });
    return *problem_;
  }

private:
  std::once_flag built_;
  std::optional<SafetyProblem> problem_;
};

} // namespace trawl
