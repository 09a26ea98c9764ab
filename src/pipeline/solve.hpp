// The whole pipeline: simplify, run the engines, and carry the evidence back.
#pragma once

#include "solver/solver.hpp"
#include "src/chc/options.hpp"
#include "src/engine/engine.hpp"
#include "src/engine/options.hpp"
#include "src/witness/witness.hpp"

namespace trawl {

struct SolveOptions {
  SimplifyOptions simplify;
  EngineOptions engine;
  EngineSettings settings;
  /// Verifies the witness before answering; if that fails, the answer is `unknown`.
  bool check = false;
};

/// Refers to the terms that it was computed with, but neither to the clauses nor to the options.
class Solution {
public:
  /// `unknown`.
  explicit Solution(std::string reason = {}) : reason_(std::move(reason)) {}
  /// `unsat`.
  explicit Solution(Derivation derivation) : answer_(Answer::unsat), witness_(std::move(derivation)) {}
  /// `sat`.
  explicit Solution(std::function<Interpretation(const Context &)> model)
      : answer_(Answer::sat), model_(std::move(model)) {}

  Answer answer() const { return answer_; }
  /// Why the answer is `unknown`, for users.
  const std::string &reason() const { return reason_; }
  /// Requires `sat` or `unsat`. A model is computed at the first call, which throws `Interrupted` at a limit.
  const Witness &witness(const Context &context) {
    if (!witness_) witness_ = model_(context);
    return *witness_;
  }

  /// After `sat`: whether the model holds the fact.
  bool holds(const Context &context, PredicateId predicate, const std::vector<Integer> &values);

private:
  Answer answer_ = Answer::unknown;
  std::string reason_;
  std::function<Interpretation(const Context &)> model_;
  std::optional<Witness> witness_;
};

/// At a limit the answer is `unknown`. The derivation behind `unsat` has always been checked by exact evaluation.
Solution solve(const Context &context, const HornSystem &system, const SolveOptions &options);

} // namespace trawl
