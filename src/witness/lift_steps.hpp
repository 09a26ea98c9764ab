// The way back for single steps of a run.
#pragma once

#include "src/passes/simplify.hpp"
#include "src/witness/check_derivation.hpp"

#include <map>

namespace trawl::witness {

/// A run that could not be turned into a derivation. `what()` says why, for users.
class LiftFailure : public std::runtime_error {
public:
  enum class Cause : std::uint8_t { invalid_run, too_long };
  LiftFailure(Cause cause, const std::string &message) : std::runtime_error(message), cause_(cause) {}
  Cause cause() const { return cause_; }

private:
  Cause cause_;
};

/// Values of a predicate's arguments, as the graph names them.
struct Arguments {
  const Value *find(Var var) const;

  /// Sorted.
  std::vector<Var> variables;
  std::vector<Value> values;
};

/// A state on its way back, on one level. Each round in which inputs became locals adds a level; the lowest has the
/// input's clauses.
struct Reached {
  /// All arguments that the level has.
  Arguments current;
  /// Above the lowest level: the step that led here, which the level below takes from these premises once the inputs of
  /// this state are known.
  std::optional<passes::OriginId> pending = {};
  std::vector<Reached> below = {};
  /// On the lowest level: the steps that lead here and are not written yet, and whether they go on from written ones.
  Steps unwritten = {};
  bool rooted = false;
};

/// Where a run has got to.
struct Position {
  LocationId location;
  Reached state;
};

/// Turns the steps of a counterexample, one by one, into inferences with all their values. Each premise is derived
/// before its use, and those of a helper right before it, so that the iterations of a loop stand on their own.
class StepLifter {
public:
  StepLifter(const Context &context, const HornSystem &system, const passes::Simplified &simplified,
             DerivationChecker &checker);

  /// Goes to `state`, or to `false` if it is null. Inferences may lag by one step for each level above the lowest.
  /// Throws `LiftFailure`.
  std::optional<Position> advance(std::vector<Position> premises, const State *state, Steps &out);
  /// Writes all that is unwritten, so that the position can be used more than once.
  static void write(Reached &state, Steps &out);
  std::size_t lag() const { return simplified_.graph.history.input_rounds; }

private:
  struct Task {
    passes::OriginId origin;
    std::vector<Reached> premises;
    /// Some of the arguments; any values will do for the others.
    Arguments target;
  };

  /// A task without premises.
  using Goal = std::tuple<passes::OriginId, std::vector<Var>, std::vector<Value>>;

  std::optional<Goal> shareable(const Task &task) const;
  Reached expand(Task task);
  passes::OriginId choose(const std::vector<passes::Edge> &edges, const Task &task) const;
  Arguments middle(const passes::Composed &composed, const Task &task) const;
  Reached settle_inputs(const passes::BeforeInputs &before, Task task);
  Reached infer(std::size_t clause, Task task);

  const Context &context_;
  const HornSystem &system_;
  const passes::Simplified &simplified_;
  DerivationChecker &checker_;
  std::map<std::pair<std::vector<PredicateId>, passes::End>, std::vector<passes::Edge>> edges_;
  std::size_t inferences_ = 0, before_step_ = 0;
  /// Inlining can make one step a huge tree with few different facts. Those of a large step are derived once, first.
  std::map<Goal, Arguments> derived_;
  Steps shared_;
};

} // namespace trawl::witness
