// What engines solve, and the evidence that they return.
#pragma once

#include "solver/term/model.hpp"

#include <algorithm>

#include <functional>
#include <optional>
#include <string>
#include <variant>

namespace trawl {

/// An index into `RuleSystem::locations`.
enum class LocationId : std::uint32_t {};
constexpr std::size_t index(LocationId id) { return static_cast<std::size_t>(id); }

/// A predicate that simplification left.
struct Location {
  std::string name;
  /// Distinct state variables.
  std::vector<Var> arguments;
};

/// The step of a rule's Ith premise, from 0. The head is at step 1.
constexpr Step premise_step(std::size_t premise) { return -static_cast<Step>(premise); }

/// A clause. Its constraint speaks of the arguments of each of `from` at its `premise_step`, those of `to` at step 1,
/// and locals at step 0, which are no state variables and which rules may share.
struct Rule {
  /// The premises; none for a fact.
  std::vector<LocationId> from;
  /// None: a query.
  std::optional<LocationId> to;
  Formula constraint;
};

struct RuleSystem {
  /// At step 0. Locations share them.
  std::vector<Var> state;
  std::vector<Location> locations;
  std::vector<Rule> rules;

  const std::vector<Var> &arguments(LocationId location) const { return locations[index(location)].arguments; }
  bool is_linear() const {
    return std::ranges::all_of(rules, [](const Rule &rule) { return rule.from.size() <= 1; });
  }
};

struct State {
  LocationId location;
  /// One for each argument.
  std::vector<Value> values;
  friend auto operator<=>(const State &, const State &) = default;
};

/// The values of a location's arguments.
inline State state_at(const RuleSystem &system, LocationId location, const Valuation &values) {
  State state{location, {}};
  for (const Var var : system.arguments(location)) state.values.push_back(values(var));
  return state;
}

struct RunLoop;
/// States, each of which some rule with one premise derives from the one before.
using Run = std::vector<std::variant<State, RunLoop>>;

/// The runs `iteration(0)` to `iteration(count - 1)`, one after the other, with `count >= 1`. They have one shape, and
/// their values and inner counts are polynomials of at most `degree` in the number of the iteration.
struct RunLoop {
  Integer count;
  std::size_t degree = 1;
  std::function<Run(const Integer &)> iteration;
};

/// A run whose first state some rule derives from the last states of earlier branches, in the order of its premises.
struct Branch {
  std::vector<std::size_t> premises;
  Run run;
};

/// A derivation of `false`, as a DAG. A query fires on the end of the last branch; if that has no states, on the ends
/// of its premises.
using Counterexample = std::vector<Branch>;

/// That of a linear system: a run from a fact.
inline Counterexample linear_counterexample(Run run) { return {{{}, std::move(run)}}; }

/// The states of one location in a proof of safety: `formula` over its arguments, with any other variables
/// existentially quantified; or the complement of that.
struct Invariant {
  Formula formula;
  bool complemented = false;
};

} // namespace trawl
