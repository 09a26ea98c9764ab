#pragma once

#include "solver/solver.hpp"
#include "src/engine/core/safety_problem.hpp"
#include "src/engine/core/task.hpp"

namespace trawl {

/// Runs from the initial states, step by step in one solver, within the invariants on the blackboard. State `i` has
/// offset `i`, and so has the step that leaves it.
class Unrolling {
public:
  /// Steps that will not be taken back are cheaper.
  enum class Steps { permanent, retractable };
  struct Assertion {
    Formula formula;
    Step offset;
    /// Whether it is a blocking clause or a transitivity constraint.
    bool prunes = false;
  };

  Unrolling(const Task &task, const SafetyProblem &problem, Steps steps);

  /// The number of steps.
  Step depth() const { return static_cast<Step>(assertions_.size()) - 1; }
  /// Opens a step, which is unconstrained until formulas are added.
  void extend();
  /// Adds to the last step.
  void add(Formula formula, Step offset) { add_to(depth(), {formula, offset}); }
  void add(const Assertion &assertion) { add_to(depth(), assertion); }
  void backtrack(Step depth);
  /// Takes new invariants from the blackboard, and says whether there were any. Retractable steps are taken back.
  bool adopt_invariants();

  /// Whether the last state can be an error state. If so, `inspect` sees the model.
  bool reaches_error(const std::function<void()> &inspect);
  Solver &solver() { return solver_; }
  /// The states of the solver's model, in the order of the rules.
  Run run() const;
  /// The verdict once the last step is infeasible and no earlier state can be an error state.
  /// If `uniform`, every step offers the same relations; then a pruned run has a shorter one with the same end.
  Safe proof(bool uniform = false) const;

private:
  void add_to(Step frame, const Assertion &assertion);

  const Task &task_;
  const SafetyProblem &problem_;
  Steps steps_;
  Solver solver_;
  /// For the initial states, and then for each step.
  std::vector<std::vector<Assertion>> assertions_;
  std::vector<Formula> invariants_;
  std::size_t invariants_read_ = 0;
};

} // namespace trawl
