#pragma once

#include "solver/term/value.hpp"

#include <deque>
#include <map>
#include <vector>

namespace trawl {

/// Finite maps from values to values that share their structure, so that a change costs a logarithm in time and memory
/// and leaves the old map as it was. Equal maps have equal numbers.
class EntryTrees {
public:
  using Tree = std::uint32_t;
  static constexpr Tree empty = 0;

  Tree of(const std::map<Value, Value> &entries);
  Tree with(Tree tree, const Value &key, const Value &element);
  Tree without(Tree tree, const Value &key);
  /// Null if the key has no entry.
  const Value *find(Tree tree, const Value &key) const;
  /// Appends each key and then its element, in the order of the keys.
  void list(Tree tree, std::vector<Value> &out) const;

private:
  struct Branch {
    Value key, element;
    Tree left = empty, right = empty;

    std::size_t hash() const { return mix(mix(key.hash(), element.hash()), std::uint64_t{left} << 32 | right); }
    friend bool operator==(const Branch &, const Branch &) = default;
  };
  using Entry = std::map<Value, Value>::const_iterator;

  const Branch &at(Tree tree) const { return branches_[tree - 1]; }
  Tree intern(Branch branch);
  Tree of(Entry first, Entry last);
  Tree with_sides(Tree tree, Tree left, Tree right) { return intern({at(tree).key, at(tree).element, left, right}); }
  std::pair<Tree, Tree> split(Tree tree, const Value &key);
  Tree join(Tree left, Tree right);

  std::deque<Branch> branches_;
  PointeeMap<Branch, Tree> numbers_;
};

} // namespace trawl
