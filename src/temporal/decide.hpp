#pragma once

#include "src/pipeline/solve.hpp"
#include "src/temporal/options.hpp"
#include "src/temporal/system.hpp"

namespace trawl::temporal {

/// Says what is wrong with a proof, if anything. It sees one proof at a time.
using Objection = std::function<std::optional<std::string>(const Context &, const Proof &)>;

struct Settings {
  Options options = {};
  /// For questions of safety. Its jobs, memory, log and `on_fault` serve the engines of termination too.
  SolveOptions horn = {};
  /// A proof that it objects to is a fault of its engine, and the others go on.
  Objection objection = {};
};

struct Outcome {
  std::optional<Proof> proof;
  /// Why there is none, for users.
  std::string reason = {};
};

/// Decides whether the system terminates, and notes the "winner" in the statistics. At a limit there is no proof.
Outcome decide(const Context &context, const System &system, const Settings &settings);

} // namespace trawl::temporal
