#pragma once

#include "src/temporal/argument.hpp"
#include "src/temporal/compact.hpp"
#include "src/temporal/decide.hpp"

namespace trawl::temporal {

/// What one engine works on. An engine returns a proof about the input, or nothing if it gives up, and it lets
/// `Interrupted` through.
struct Task {
  Context context;
  const Compact &compact;
  /// About the compact system, and as far as it came before the engines began.
  const Argument &argument;
  const Settings &settings;
  /// Logs a line of progress.
  std::function<void(const std::string &)> say;

  const System &system() const { return compact.system(); }
};

/// Lexicographic and multiphase ranks, on control flow that is refined for as long as they do not suffice.
std::optional<Proof> run_ranks(const Task &task);
/// Asks the Horn engines whether a state can return without a known measure falling, and learns one from their run.
std::optional<Proof> run_safety(const Task &task);
/// Transitive relation learning, with well-founded relations.
std::optional<Proof> run_trl(const Task &task);
/// Finds recurrent sets, and runs that reach them.
std::optional<Proof> run_recurrence(const Task &task);

} // namespace trawl::temporal
