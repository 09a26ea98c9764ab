#pragma once

#include "src/engine/core/verdict.hpp"

namespace trawl {

/// The clauses with a predicate for each value of a program counter: an integer argument to which every head gives a
/// constant. The copies keep the argument, so the steps of a derivation stay as they are.
class SplitCounters {
public:
  /// Unless it is `wanted`, and pays, the clauses stay the same.
  SplitCounters(const Context &context, const HornSystem &system, bool wanted);

  const HornSystem &clauses() const { return originals_.empty() ? system_ : split_; }
  /// Takes a verdict on these clauses to the input's. Its model does not refer to this object.
  ClauseVerdict lifted(ClauseVerdict verdict) const;

  struct Counter {
    /// None if the predicate stays whole. Its one copy then has the value 0.
    std::optional<std::size_t> place;
    std::map<Integer, PredicateId> copies;
  };

private:
  bool add_clauses(const Context &context);
  void lift(Steps &steps) const;

  const HornSystem &system_;
  HornSystem split_;
  /// For each of the input's predicates.
  std::vector<Counter> counters_;
  /// For each new clause.
  std::vector<std::size_t> originals_;
};

} // namespace trawl
