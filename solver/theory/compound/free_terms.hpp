#pragma once

#include "solver/theory/compound/datatypes.hpp"

namespace trawl {

/// Values for the *free* terms of recursive datatypes: those of which nothing reads a constructor, a field or a fold.
/// Any value suits such a term, so two terms that must differ can do so there. Lemmas cannot be left to find that: two
/// terms can always differ one level further down, and a search may choose that for ever.
class FreeTerms {
public:
  FreeTerms(TermGraph &graph, const DatatypeCheck &datatypes) : graph_(graph), datatypes_(datatypes) {}

  /// For two terms with one value: the root of a free part of one, where the other has a different term.
  std::optional<TermGraph::Id> difference(Var a, Var b);
  /// Gives the root a value that is `levels` deeper than all given before.
  void move(TermGraph::Id root, std::size_t levels);
  /// Null if it has not been moved.
  const Value *value(TermGraph::Id root) const { return find_value(values_, root); }

private:
  /// The fields that lead from a sort back to it, the innermost first; none if it does not recur.
  const std::vector<Function> &cycle(Sort sort);

  TermGraph &graph_;
  const DatatypeCheck &datatypes_;
  std::map<Sort, std::vector<Function>> cycles_;
  std::size_t depth_ = 0;
  /// For each sort, the last value given and its depth.
  HashMap<Sort, std::pair<Value, std::size_t>> deepest_;
  HashMap<TermGraph::Id, Value> values_;
};

} // namespace trawl
