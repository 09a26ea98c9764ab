#pragma once

#include "solver/base/budget.hpp"
#include "solver/base/statistics.hpp"

namespace trawl {

class TermStore;
class QueryLog;
struct Parts;
struct SolverOptions;

/// What one thread of work runs in. Threads may share the terms and the options, and nothing else.
struct Context {
  TermStore &terms;
  const SolverOptions &options;
  Budget &budget;
  Statistics &statistics;
  /// Where solvers record their calls, if anywhere.
  QueryLog *query_log = nullptr;
  /// What replaces built-in parts of the solvers, if anything.
  const Parts *parts = nullptr;

  /// The same, for work with limits and counts of its own.
  Context with(Budget &own, Statistics &counts) const { return {terms, options, own, counts, query_log, parts}; }
  Context with(const SolverOptions &other) const { return {terms, other, budget, statistics, query_log, parts}; }
  /// For evidence and its checks, which are neither logged nor exposed to experiments.
  Context plain() const { return {terms, options, budget, statistics}; }
};

} // namespace trawl
