#pragma once

#include "solver/term/model.hpp"
#include "solver/term/store.hpp"
#include "src/chc/rules.hpp"

namespace trawl {

/// A formula over the arguments of a location.
struct Fact {
  LocationId location;
  Formula formula;
};

enum class Direction { forward, backward };

/// The paper's safety problem: linear rules as one transition formula, with a state variable for the location if there
/// are several. Backward, its initial states are the queries' and its steps are reversed.
class SafetyProblem {
public:
  SafetyProblem(TermStore &terms, const RuleSystem &system);
  SafetyProblem reversed() const;

  /// Whether the variable is a state variable, at any step.
  bool is_state(Var var) const { return slots_.contains(var.at(0)); }
  /// That the state is at the location.
  Formula at(LocationId location) const;
  /// That the fact holds if the state is at its location.
  Formula holds(const Fact &fact) const { return terms_->implies(at(fact.location), fact.formula); }
  /// Reads the state at step 0. It may outlive the problem, as counterexamples do.
  std::function<State(const Valuation &)> read_state;
  /// Exchanges the pre- and post-variables.
  Formula converse(Formula relation) const;
  const RuleSystem &system() const { return *system_; }

  Direction direction = Direction::forward;
  std::vector<Var> state;
  std::optional<Var> location;
  /// Each has extra variables of its own, at step 0.
  Formula init, step, error;

private:
  TermStore *terms_;
  const RuleSystem *system_;
  HashSet<Var> slots_;
};

} // namespace trawl
