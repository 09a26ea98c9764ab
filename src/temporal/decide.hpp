#pragma once

#include "src/pipeline/solve.hpp"
#include "src/pipeline/termination_options.hpp"
#include "src/temporal/system.hpp"

namespace trawl::temporal {

/// Why a proof does not count.
struct Objection {
  std::string reason;
  /// Whether it is wrong, and not just beyond the check.
  bool is_fault = true;
};

struct Settings {
  TerminationOptions options = {};
  /// For questions of safety. Its jobs, memory, log and `on_fault` serve the engines of termination too.
  SolveOptions horn = {};
  /// Sees each proof, on the caller's thread. After an objection, the other engines go on.
  std::function<std::optional<Objection>(const Context &, const Proof &)> judge = {};
  /// Whether the engines of liveness.hpp take part, for which the system must be fit.
  bool is_live = false;
};

struct Outcome {
  std::optional<Proof> proof;
  /// Why there is none, for users.
  std::string reason = {};
};

/// Decides whether the system terminates, and notes the "winner" in the statistics. At a limit there is no proof.
Outcome decide(const Context &context, const System &system, const Settings &settings);

} // namespace trawl::temporal
