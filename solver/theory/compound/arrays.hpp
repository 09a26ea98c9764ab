#pragma once

#include "solver/theory/compound/groups.hpp"
#include "solver/theory/compound/term_graph.hpp"

namespace trawl {

/// Checks the arrays of one sort against the values of their indices, after Christ and Hoenicke (FroCoS 2015): a read
/// holds of every array that equations, and stores at other indices, lead to. Where two reads meet and disagree, the
/// way between them is a lemma. Apart from the lemmas, time and memory are nearly linear in the size of the graph.
class ArrayCheck {
public:
  using ValueOf = std::function<Value(const Linear &)>;
  ArrayCheck(TermGraph &graph, Sort sort, ValueOf value);

  /// Once there is no lemma.
  Value value(TermGraph::Id array) const;

private:
  using Id = TermGraph::Id;
  using Read = TermGraph::Read;
  /// Where a walk started, and the vertex and edge that it came by.
  struct Arrival {
    Id origin, from;
    const TermGraph::Edge *edge;
  };
  using Arrivals = HashMap<Id, Arrival>;
  /// All that happens at one value of the indices.
  struct Key {
    Value value;
    std::vector<const Read *> reads;
    /// The two ends of each store.
    std::vector<std::pair<Id, Id>> stores;
    /// The vertices that the forest reaches by one of these stores.
    std::vector<Id> children;
  };
  /// An index and the term for the element there, or null if nothing reads it.
  using Entry = std::pair<Value, const Linear *>;

  /// Follows all edges but the stores at `key`, and returns the vertices that it has reached.
  std::vector<Id> spread(Id origin, const Value *key, Arrivals &arrivals) const;
  /// Why the element of the origin at `key` is that of the vertex; without `key`, why nearly all are.
  std::vector<Formula> way(Id vertex, const Linear *key, const Arrivals &arrivals) const;
  bool agree(const Linear &a, const Linear &b) const;
  void grow_tree(Id origin);
  std::vector<Key> gather_keys(const TermGraph::Part &part) const;
  void check_keys(std::span<const Key> keys, Groups &groups);
  void check_key(const Key &key, const Groups &groups);
  void check_constant(Id constant, const Read &read, const Value &key, Arrivals &arrivals);

  TermGraph &graph_;
  Sort sort_;
  ValueOf value_;
  /// A spanning tree for each set of arrays that equations and stores join. Its origin is a constant array if any is.
  Arrivals forest_;
  /// The constant arrays of each tree, by its origin.
  HashMap<Id, std::vector<Id>> constants_;
  /// For an origin, all that is read of it. For another vertex, where it may differ from its parent.
  HashMap<Id, std::vector<Entry>> entries_;
  mutable HashMap<Id, Value> values_;
};

} // namespace trawl
