#pragma once

#include <cstddef>
#include <vector>

namespace trawl {

/// A vector that only one strong type indexes.
template <class Key, class Value> class Table {
public:
  Value &operator[](Key key) { return values_[static_cast<std::size_t>(key)]; }
  const Value &operator[](Key key) const { return values_[static_cast<std::size_t>(key)]; }
  Key add(Value value = {}) {
    values_.push_back(std::move(value));
    return static_cast<Key>(values_.size() - 1);
  }
  /// Makes room for `key`.
  void cover(Key key) {
    if (static_cast<std::size_t>(key) >= values_.size()) values_.resize(static_cast<std::size_t>(key) + 1);
  }
  std::size_t size() const { return values_.size(); }
  auto begin() const { return values_.begin(); }
  auto end() const { return values_.end(); }

private:
  std::vector<Value> values_;
};

} // namespace trawl
