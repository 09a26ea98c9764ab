// The question whether a system can run for ever, and the proofs of its answers. See docs/termination.md.
#pragma once

#include "src/chc/rules.hpp"
#include "src/chc/witness.hpp"

#include <map>
#include <variant>
#include <vector>

namespace trawl::temporal {

/// Its constraint speaks of the arguments of `from` at step 0, those of `to` at step 1, and locals at step 0, which are
/// arguments of no location.
struct Transition {
  LocationId from, to;
  Formula constraint;
  bool fair = true;
};

/// A *state* is a location with values for its arguments, which may have any sorts and which locations may share. Runs
/// start in any state at the entry. The system *terminates* if no run takes fair rules infinitely often.
struct System {
  std::vector<Location> locations;
  std::vector<Transition> rules;
  LocationId entry = {};

  const std::vector<Var> &arguments(LocationId location) const { return locations[index(location)].arguments; }
};

/// The ranks of the states in a region. Those that are missing at the end are 0.
struct Case {
  Formula region;
  std::vector<Linear> ranks;
};

/// Over the arguments of `from` at step 0 and those of `to` at step 1.
struct Summary {
  LocationId from, to;
  Formula relation;
};

/// A term *falls* if it is at least 0 before, and smaller by at least 1 after. All formulas and terms speak of
/// arguments only.
///
/// - The entry's invariant is valid, and every step keeps the invariants.
/// - A step makes a rank fall and raises no earlier one, or else it is *level*: it raises no rank.
/// - Each cycle of rules with level steps that has a fair rule has one that leaves a location K with `measures`.
/// - The summaries from K hold of each fair level step from K, and all further level steps keep them.
/// - Under the summary from K to K, one of K's measures falls.
struct Termination {
  /// For each location.
  std::vector<Formula> invariants;
  /// For each location. A state has the ranks of the first case that it is in, or else the one rank -1.
  std::vector<std::vector<Case>> ranks;
  /// Those that are missing are false.
  std::vector<Summary> summaries = {};
  std::map<LocationId, std::vector<Linear>> measures = {};
};

/// Each of these states has a fair step into some part of its recurrent set, or any step into a part with a smaller
/// `distance`. A location may have several parts.
struct Recurrent {
  LocationId location;
  Formula states;
  std::size_t distance = 0;
};
using RecurrentSet = std::vector<Recurrent>;

/// A run from the entry. In each of the steps, `assertion` is the number of a rule, from 1, and `predicate` is the
/// location that it reaches.
struct Stem {
  std::vector<Value> start;
  Steps steps;
};

/// The stem ends in the recurrent set.
struct Nontermination {
  Stem stem;
  RecurrentSet recurrent;
};

using Proof = std::variant<Termination, Nontermination>;

} // namespace trawl::temporal
