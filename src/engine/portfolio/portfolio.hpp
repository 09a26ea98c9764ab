#pragma once

#include "src/engine/registry.hpp"

#include <iosfwd>

namespace trawl {

struct EngineSettings {
  /// One of `engine_names`.
  std::string engine = "auto";
  /// 0: the cores available.
  unsigned jobs = 0;
  /// 1 is progress; 2 tells the run.
  int verbosity = 0;
  std::ostream *log = nullptr;
  /// Is told of each internal error of an engine, even if another one answers.
  std::function<void(const std::string &)> on_fault = {};
  /// The resident memory in bytes that the portfolio stays under, by ending its hungriest engine. 0: no limit.
  std::size_t memory = 0;
  Registry registry = built_in_engines();
  TransitiveProjection tp = {};
  /// Without it, no reduction runs.
  ClauseSolver solve_clauses = {};
  /// Copies share it, as they share the log.
  std::shared_ptr<std::mutex> log_mutex = std::make_shared<std::mutex>();
};

using Acceptor = std::function<bool(const Context &, const Counterexample &)>;

/// Decides whether a query of `system` can fire, and notes the "winner" in the statistics. At a limit the verdict is
/// `Unknown`. `accept` sees each counterexample, one at a time; the search goes on if it says no. The verdict refers to
/// `system` and to the context's terms.
Verdict run_engines(const Context &context, const RuleSystem &system, const EngineSettings &settings,
                    const EngineOptions &options, const Acceptor &accept);

} // namespace trawl
