// The way back for single steps of a run.
#pragma once

#include "src/chc/simplify.hpp"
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
  const Integer *find(Var var) const;

  /// Sorted.
  std::vector<Var> variables;
  std::vector<Integer> values;
};

/// Where a run has got to, between two rounds in which inputs became locals. The lowest level has the input's clauses.
struct Level {
  /// All arguments of the last state.
  Arguments current;
  /// The step that led there, which the level below takes once the inputs of that state are known.
  std::optional<chc::OriginId> pending;
};

struct Position {
  std::optional<LocationId> location;
  std::vector<Level> levels;
};

/// Turns the steps of a run, one by one, into inferences with all their values.
class StepLifter {
public:
  StepLifter(const Context &context, const HornSystem &system, const chc::Simplified &simplified,
             DerivationChecker &checker);

  /// Goes to `state`, or to `false` if it is null. Inferences may lag by one step for each level above the lowest.
  /// Throws `LiftFailure`.
  void advance(const State *state, Steps &out);
  Position &position() { return position_; }

private:
  struct Task {
    chc::OriginId origin;
    /// Some of the arguments; any values will do for the others.
    Arguments target;
  };

  void expand(std::size_t level, Task first, Steps &out);
  chc::OriginId choose(const std::vector<chc::Edge> &edges, const Arguments &source, const Arguments &target) const;
  Arguments middle(const chc::Composed &composed, const Arguments &source, const Arguments &target) const;
  void settle_inputs(std::size_t level, const chc::BeforeInputs &before, const Arguments &target, Steps &out);
  void infer(const chc::LinearClause &linear, const Arguments &target, Steps &out);
  /// An inference by the clause, if `formula` can be satisfied with the given values.
  std::optional<Inference> instantiate(std::size_t clause, Formula formula, const HashMap<Var, Integer> &given);
  Inference derive_inlined(const Application &application, std::size_t clause, const Inference &user);

  const Context &context_;
  const HornSystem &system_;
  const chc::Simplified &simplified_;
  DerivationChecker &checker_;
  std::map<std::pair<chc::End, chc::End>, std::vector<chc::Edge>> edges_;
  /// For the clauses of inlined predicates, their constraints with the summaries of their bodies.
  HashMap<std::size_t, Formula> summarised_;
  Position position_;
  std::size_t inferences_ = 0;
};

} // namespace trawl::witness
