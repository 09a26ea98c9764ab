#pragma once

#include "solver/base/budget.hpp"
#include "solver/base/statistics.hpp"

namespace trawl {

class TermStore;
class QueryLog;
struct SolverOptions;

/// What one thread of work runs in. Threads may share the terms and the options, and nothing else.
struct Context {
  TermStore &terms;
  const SolverOptions &options;
  Budget &budget;
  Statistics &statistics;
  /// Where solvers record their calls, if anywhere.
  QueryLog *query_log = nullptr;
};

} // namespace trawl
