#pragma once

#include "src/engine/registry.hpp"

#include <iosfwd>

namespace trawl {

/// Looks at a proof of safety, in place of `Safe::verify`, when the solving context has come to so many ticks. If it
/// throws, the engine ends as if it had thrown, and the others go on. Otherwise the search is over.
using Examiner = std::function<void(const Context &, const Safe &, std::uint64_t ticks)>;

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
  /// The resident memory in bytes that the portfolio stays under, by ending its hungriest engine. For 0, see
  /// `Scheduler`.
  std::size_t memory = 0;
  Registry registry = built_in_engines();
  TransitiveProjection tp = {};
  /// Without it, no reduction runs.
  ClauseSolver solve_clauses = {};
  /// Engines with one of these traits stay out of the default portfolio.
  Traits futile = {};
  /// Without it, a proof is verified at once, as far as `portfolio.verify` says.
  Examiner examine = {};
  /// Copies share it, as they share the log.
  std::shared_ptr<std::mutex> log_mutex = std::make_shared<std::mutex>();
};

/// Notes an internal error in the statistics, tells `on_fault`, and returns the message for users.
std::string report_fault(Statistics &statistics, const EngineSettings &settings, const std::string &where,
                         const std::string &what);

/// What becomes of a counterexample.
enum class Reception : std::uint8_t {
  accepted, ///< the search is over
  rejected, ///< it is wrong, and the search goes on
  doubtful, ///< it is right but does not count; its engine ends, and the others have a while to find one that does
};
using Acceptor = std::function<Reception(const Context &, const Counterexample &)>;

/// Decides whether a query of `system` can fire, and notes the "winner" in the statistics. At a limit the verdict is
/// `Unknown`. `accept` sees each counterexample, and `settings.examine` each proof, one at a time. The verdict refers
/// to `system` and to the context's terms.
Verdict run_engines(const Context &context, const RuleSystem &system, const EngineSettings &settings,
                    const EngineOptions &options, const Acceptor &accept);

} // namespace trawl
