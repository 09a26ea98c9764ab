#pragma once

#include "src/chc/linear_system.hpp"

#include <mutex>

namespace trawl {

/// A formula over the arguments of a location.
struct Fact {
  LocationId location;
  Formula formula;
};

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

/// What engines tell each other. Only the invariants are trusted.
struct Blackboard {
  /// Each batch is inductive relative to those before it, so whatever has been read is inductive.
  Feed<Fact> invariants;
  /// Guesses at invariants.
  Feed<Fact> candidates;
  /// Sequences of original transitions that may be worth accelerating.
  Feed<std::vector<Formula>> loops;
};

} // namespace trawl
