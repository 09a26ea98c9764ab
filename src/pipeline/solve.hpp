// The whole pipeline: simplify, run the engines, and carry the evidence back.
#pragma once

#include "solver/solver.hpp"
#include "src/chc/witness.hpp"
#include "src/engine/core/options.hpp"
#include "src/engine/portfolio/portfolio.hpp"
#include "src/passes/options.hpp"

namespace trawl {

/// Runs after the built-in passes. It returns inductive facts, and may change each rule's constraint to one that is
/// equivalent where the premises satisfy them.
using RulePass = std::function<std::vector<Fact>(const Context &, RuleSystem &)>;

struct SolveOptions {
  SimplifyOptions simplify = {};
  EngineOptions engine = {};
  EngineSettings settings = {};
  /// Verifies the witness before answering; if that fails, the answer is `unknown`.
  bool check = false;
  /// By name, which is their order.
  std::map<std::string, RulePass> passes = {};
};

/// Refers to the terms that it was computed with, but neither to the clauses nor to the options.
class Solution {
public:
  explicit Solution(ClauseVerdict verdict = {});

  Answer answer() const { return answer_; }
  /// Why the answer is `unknown`, for users.
  const std::string &reason() const { return reason_; }
  /// Requires `sat` or `unsat`. A model is computed at the first call, which throws `Interrupted` at a limit.
  const Witness &witness(const Context &context);

  /// After `sat`: whether the model holds the fact.
  bool holds(const Context &context, PredicateId predicate, const std::vector<Value> &values);

private:
  Answer answer_ = Answer::unknown;
  std::string reason_;
  LazyModel model_;
  std::optional<Witness> witness_;
};

/// At a limit the answer is `unknown`. The derivation behind `unsat` has always been checked by exact evaluation.
Solution solve(const Context &context, const HornSystem &system, const SolveOptions &options);

} // namespace trawl
