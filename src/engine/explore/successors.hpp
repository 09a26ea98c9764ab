// The steps of a linear system on symbolic states.
#pragma once

#include "solver/base/context.hpp"
#include "src/engine/explore/routine.hpp"
#include "src/engine/explore/states.hpp"

#include <map>

namespace trawl::explore {

/// Finds the image of a symbolic state by running each rule. The solver is asked only about the tests that stay
/// open, and once for each set of them. Rarely, an image has more states than can be reached.
class Successors {
public:
  /// Gets the number of a rule and a state that it leads to, or null if it is a query that fires.
  using Visit = std::function<void(std::size_t rule, const SymbolicState *state)>;

  /// Requires rules without `ite` or applications. `states` has the tables for codes and conditions.
  Successors(const Context &context, const RuleSystem &system, States &states);

  /// Of a state, or by the facts if it is null. False if a rule has too many paths.
  bool find(const SymbolicState *state, const Visit &visit);
  /// How many sets of open tests the solver has been asked about.
  std::size_t questions() const { return projections_.size(); }

private:
  struct Step {
    std::size_t rule;
    /// Of the cells: `zero_cell`, the arguments before the step, and the rule's other variables.
    std::vector<Var> variables;
    /// Of the arguments after the step. One that the rule keeps has the cell that it had before.
    std::vector<Cell> next;
    Routine routine;
  };

  Step compile(std::size_t number) const;
  const std::vector<Test> &tests_of(const SymbolicState &state);
  void arrive(const Step &step, const Visit &visit);
  void find_compared();
  Formula open_tests(const Step &step);
  const std::vector<ConditionId> &projection(Formula tests);

  const Context &context_;
  const RuleSystem &system_;
  States &states_;
  /// For each location, and last the facts.
  std::vector<std::vector<Step>> leaving_;
  Bindings bindings_;
  std::map<std::pair<LocationId, ConditionId>, std::vector<Test>> tests_;
  HashMap<Formula, std::vector<ConditionId>> projections_;
  /// The state that is being made, and each of the step's free cells in terms of its arguments, if it is in one.
  SymbolicState next_;
  std::vector<Shifted> in_next_;
  /// The free cells whose ranges matter.
  std::vector<Cell> compared_;
};

} // namespace trawl::explore
