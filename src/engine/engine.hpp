#pragma once

#include "solver/base/context.hpp"
#include "src/chc/linear_system.hpp"

#include <iosfwd>

namespace trawl {

struct EngineOptions;

enum class EngineKind { automatic, trl, bmc, kind, abmc, pdr };

struct EngineSettings {
  EngineKind kind = EngineKind::automatic;
  /// 0: the cores available, up to the number that helps.
  unsigned jobs = 0;
  /// 1 is progress; 2 tells the run.
  int verbosity = 0;
  std::ostream *log = nullptr;
  /// Is told of each internal error of an engine, even if another one answers.
  std::function<void(const std::string &)> on_fault = {};
  /// The resident memory in bytes that the portfolio stays under, by ending its hungriest engine. 0: no limit.
  std::size_t memory = 0;
};

struct Safe {
  /// Computes one invariant for each location, which may take longer than the proof did.
  std::function<std::vector<Invariant>(const Context &)> invariants;
  /// Whether the engine holds them as formulas already, so that they are cheap to verify.
  bool is_explicit = false;
};
struct Unsafe {
  Run run;
};
struct Unknown {
  std::string reason;
};
using Verdict = std::variant<Unknown, Safe, Unsafe>;

/// Decides whether a query of `system` can fire, and notes the "winner" in the statistics. At a limit the verdict is
/// `Unknown`. `accept` sees each counterexample, one at a time; the search goes on if it says no. The verdict refers to
/// `system` and to the context's terms.
Verdict run_engines(const Context &context, const LinearSystem &system, const EngineSettings &settings,
                    const EngineOptions &options, const std::function<bool(const Context &, const Run &)> &accept);

} // namespace trawl
