// What engines solve, and the evidence that they return.
#pragma once

#include "solver/term/formula.hpp"

#include <functional>
#include <optional>
#include <string>
#include <variant>

namespace trawl {

/// An index into `LinearSystem::locations`.
enum class LocationId : std::uint32_t {};
constexpr std::size_t index(LocationId id) { return static_cast<std::size_t>(id); }

/// A predicate that simplification left.
struct Location {
  std::string name;
  /// Distinct state variables.
  std::vector<Var> arguments;
};

/// A linear clause. Its constraint speaks of the arguments of `from` at step 0, those of `to` at step 1, and locals at
/// step 0, which are no state variables and which rules may share.
struct Rule {
  /// None: a fact.
  std::optional<LocationId> from;
  /// None: a query.
  std::optional<LocationId> to;
  Formula constraint;
};

struct LinearSystem {
  /// At step 0. Locations share them.
  std::vector<Var> state;
  std::vector<Location> locations;
  std::vector<Rule> rules;
};

struct State {
  LocationId location;
  /// One for each argument; Booleans are 0 and 1.
  std::vector<Integer> values;
};

struct RunLoop;
/// A counterexample. Some fact gives the first state, some rule leads from each to the next, and some query fires on
/// the last. It is empty if a rule with neither end fires.
using Run = std::vector<std::variant<State, RunLoop>>;

/// The runs `iteration(0)` to `iteration(count - 1)`, one after the other, with `count >= 1`. They have one shape, and
/// their values and inner counts are polynomials of at most `degree` in the number of the iteration.
struct RunLoop {
  Integer count;
  std::size_t degree = 1;
  std::function<Run(const Integer &)> iteration;
};

/// The states of one location in a proof of safety: `formula` over its arguments, with any other variables
/// existentially quantified; or the complement of that.
struct Invariant {
  Formula formula;
  bool complemented = false;
};

} // namespace trawl
