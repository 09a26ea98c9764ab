// The whole pipeline: transform, simplify, run the engines, carry the evidence back, and check it.
#pragma once

#include "solver/solver.hpp"
#include "src/chc/witness.hpp"
#include "src/engine/core/options.hpp"
#include "src/engine/portfolio/portfolio.hpp"
#include "src/passes/options.hpp"
#include "src/pipeline/finding.hpp"
#include "src/pipeline/function_options.hpp"

namespace trawl {

/// Runs after the built-in passes. It returns inductive facts, and may change each rule's constraint to one that is
/// equivalent where the premises satisfy them.
using RulePass = std::function<std::vector<Fact>(const Context &, RuleSystem &)>;

struct SolveOptions {
  SimplifyOptions simplify = {};
  EngineOptions engine = {};
  EngineSettings settings = {};
  /// Answers only with a witness that `checker` confirms, however long that takes.
  bool check = false;
  /// By name, which is their order.
  std::map<std::string, RulePass> passes = {};
  /// If it is empty, the witness is checked against the clauses, and a derivation must not depend on their gaps.
  Checker checker = {};
  /// For a caller that must answer at a limit without waiting for `solve`. It is told `true` when the answer is `sat`
  /// unless the check that now begins refutes the model, and `false` if it does. Engines' threads call it.
  std::function<void(bool)> on_standing = {};
  /// Whether the caller will ask for the model. Then building it does not count against the budget of its check, which
  /// could only make it be built twice.
  bool wants_model = false;
  /// Only a script reads these.
  FunctionOptions functions = {};
};

/// Refers to the terms that it was computed with, but neither to the clauses nor to the options.
class Solution {
public:
  explicit Solution(ClauseVerdict verdict = {});

  Answer answer() const { return answer_; }
  /// Why the answer is `unknown`, for users.
  const std::string &reason() const { return reason_; }
  /// Requires `sat` or `unsat`. A model that no check has needed is computed at the first call, which throws
  /// `Interrupted` at a limit.
  const Witness &witness(const Context &context);

  /// After `sat`: whether the model holds the fact.
  bool holds(const Context &context, PredicateId predicate, const std::vector<Value> &values);

private:
  Answer answer_ = Answer::unknown;
  std::string reason_;
  LazyModel model_;
  std::optional<Witness> witness_;
};

/// At a limit the answer is `unknown`. The derivation behind `unsat` has always been confirmed by the checker. The
/// model behind `sat` has under `check`; under `portfolio.check`, the checker has not refuted it within its budget.
Solution solve(const Context &context, const HornSystem &system, const SolveOptions &options);

} // namespace trawl
