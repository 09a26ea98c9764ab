#pragma once

#include "src/engine/core/blackboard.hpp"
#include "src/engine/core/options.hpp"
#include "src/engine/core/verdict.hpp"
#include "src/transform/traits.hpp"

namespace trawl {

struct Task;
using Engine = std::function<Verdict(const Task &)>;

/// In place of the paper's `tp`: a transitive relation that the model satisfies, for a loop over pre- and
/// post-variables.
using TransitiveProjection = std::function<Formula(const Task &, const Cube &loop, const Valuation &model)>;

/// The whole pipeline, for the clauses that a reduction makes. Engines with a `futile` trait stay out of the portfolio.
using ClauseSolver = std::function<ClauseOutcome(const Context &, const HornSystem &, Traits futile)>;

/// What one engine works on. An engine is a function from a task to a verdict, and lets `Interrupted` through.
struct Task {
  Context context;
  const RuleSystem &system;
  const EngineOptions &options;
  Blackboard &board;
  /// Whether a counterexample stands up to the input's clauses. It may end the engine, by `Interrupted`.
  std::function<bool(const Counterexample &)> accept = [](const Counterexample &) { return true; };
  int verbosity = 0;
  std::function<void(const std::string &)> log = {};

  /// An engine that holds its invariants explicitly, if any. One that has only an unrolling asks it for a short model.
  Engine prover = {};
  TransitiveProjection tp = {};
  ClauseSolver solve_clauses = {};

  /// The same task under other options, which must outlive it.
  Task with(const SolverOptions &solver, const EngineOptions &engine) const {
    return {context.with(solver), system, engine, board, accept, verbosity, log, prover, tp, solve_clauses};
  }
  /// The view that the unrolling engines take. Requires a linear system.
  const SafetyProblem &problem() const { return board.problem(context.terms, system); }
  /// Logs the line that `text()` makes, if the verbosity reaches `level`.
  template <class Text> void say(int level, const Text &text) const {
    if (verbosity >= level) log(text());
  }
  /// The verdict for a counterexample.
  Verdict refute(Run run) const { return refute(linear_counterexample(std::move(run))); }
  Verdict refute(Counterexample counterexample) const {
    if (accept(counterexample)) return Unsafe{std::move(counterexample)};
    return Unknown{"a counterexample could not be carried back to the input"};
  }
};

/// The verdict for inductive facts that exclude all queries.
Safe safe_by(const RuleSystem &system, std::vector<Fact> facts);

} // namespace trawl
