#pragma once

#include "src/transform/support/replay.hpp"
#include "src/transform/transformation.hpp"

namespace trawl::transform {

/// Clauses of which each takes a step by one rule of the source, so that a derivation is a counterexample.
class Replayable : public Result<RuleSystem> {
public:
  explicit Replayable(const RuleSystem &system) : system_(system) {}

  Back derivation_back(const Context &context, const Derivation &derivation) const override {
    if (auto counterexample = replay(context.budget, system_, derivation, meanings_)) return std::move(*counterexample);
    return Obstacle{"a counterexample is too long to write out"};
  }

protected:
  /// Numbers the clause too.
  void add(Clause clause, Replayed meaning) {
    clause.assertion = clauses_.clauses.size() + 1;
    clauses_.clauses.push_back(std::move(clause));
    meanings_.push_back(std::move(meaning));
  }

  const RuleSystem &system_;

private:
  std::vector<Replayed> meanings_;
};

} // namespace trawl::transform
