#pragma once

#include "solver/theory/compound/term_graph.hpp"

namespace trawl {

/// Checks the arrays of one sort against the values of their indices, after Christ and Hoenicke (FroCoS 2015): a read
/// holds of every array that equations, and stores at other indices, lead to. Where two reads meet and disagree, the
/// way between them is a lemma.
class ArrayCheck {
public:
  using ValueOf = std::function<Value(const Linear &)>;
  ArrayCheck(TermGraph &graph, Sort sort, ValueOf value);

  /// Once there is no lemma.
  Value value(TermGraph::Id array) const;

private:
  using Id = TermGraph::Id;
  struct Arrival {
    /// The read that came, and the vertex and edge that it came by.
    const TermGraph::Read *read;
    Id from;
    const TermGraph::Edge *edge;
  };
  using Arrivals = HashMap<Id, Arrival>;

  /// Follows all edges but the stores at `key`, and returns the vertices that it has reached.
  std::vector<Id> spread(const TermGraph::Read &read, const Value *key, Arrivals &arrivals) const;
  /// Why the read that arrived holds at the vertex; without `key`, why nearly all of its array does.
  std::vector<Formula> way(Id vertex, const Linear *key, const Arrivals &arrivals) const;
  void check_key(const Value &key, const std::vector<const TermGraph::Read *> &reads);
  void check_constants(const std::vector<Id> &vertices);

  TermGraph &graph_;
  Sort sort_;
  ValueOf value_;
  HashMap<Id, std::vector<std::pair<Value, const Linear *>>> entries_;
  HashMap<Id, Id> constant_of_;
};

} // namespace trawl
