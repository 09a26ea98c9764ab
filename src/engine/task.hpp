#pragma once

#include "src/engine/blackboard.hpp"
#include "src/engine/engine.hpp"
#include "src/engine/options.hpp"

namespace trawl {

/// What one engine works on. An engine is a function from a task to a verdict, and lets `Interrupted` through.
struct Task {
  Context context;
  const LinearSystem &system;
  const EngineOptions &options;
  Blackboard &board;
  /// Whether a counterexample stands up to the input's clauses.
  std::function<bool(const Run &)> accept = [](const Run &) { return true; };
  int verbosity = 0;
  std::function<void(const std::string &)> log = {};

  const SafetyProblem &problem() const { return board.problem(context.terms, system); }
  /// Logs the line that `text()` makes, if the verbosity reaches `level`.
  template <class Text> void say(int level, const Text &text) const {
    if (verbosity >= level) log(text());
  }
  /// The verdict for a counterexample.
  Verdict refute(Run run) const {
    if (accept(run)) return Unsafe{std::move(run)};
    return Unknown{"a counterexample could not be carried back to the input"};
  }
};

/// The verdict for inductive facts that exclude all queries.
Safe safe_by(const LinearSystem &system, std::vector<Fact> facts);

Verdict find_invariants(const Task &task);
Verdict run_forward_trl(const Task &task);
Verdict run_backward_trl(const Task &task);
Verdict run_bmc(const Task &task);
Verdict run_kind(const Task &task);
Verdict run_abmc(const Task &task);
Verdict run_pdr(const Task &task);

} // namespace trawl
