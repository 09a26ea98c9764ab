// Verdicts for the engines that reason about sets of states of a safety problem.
#pragma once

#include "src/engine/core/task.hpp"

namespace trawl {

/// The conjunction of the blackboard's invariants from `position` on, which moves to the end.
Formula read_invariants(const Task &task, std::size_t &position);
/// Keeps the state variables at one step.
std::function<bool(Var)> state_at_step(const SafetyProblem &problem, Step step);

/// The verdict for states that exclude the error states and are k-inductive, for some k and within the blackboard's
/// invariants. It verifies that, and throws `std::logic_error` if a run leaves them.
Safe safe_by_induction(const Task &task, Formula states);

/// Sets of states, each with a way to the error states.
class Waypoints {
public:
  enum class Id : std::size_t {};

  /// Error states. They may have the extra variables of the problem's.
  Id add(Formula states) { return add(states, 0, Id{all_.size()}); }
  /// States that each have a successor among those of `next`, after exactly `distance` steps.
  Id add(Formula states, Step distance, Id next);
  Formula states(Id id) const { return at(id).states; }
  /// A counterexample, in the order of the rules. Requires that the waypoint has an initial state.
  Run run(const Context &context, const SafetyProblem &problem, Id first) const;

private:
  struct Waypoint {
    Formula states;
    Step distance;
    /// Itself at the end.
    Id next;
  };

  const Waypoint &at(Id id) const { return all_[static_cast<std::size_t>(id)]; }

  std::vector<Waypoint> all_;
};

} // namespace trawl
