// Symbolic transition systems, their properties, and the evidence for an answer. See docs/vmt.md.
#pragma once

#include "src/syntax/problem.hpp"

#include <map>
#include <optional>
#include <set>

namespace trawl::syntax {

/// A transition system without locations. Its formulas call no declared function.
struct Machine {
  /// For each state variable, its value before a step and after it.
  std::vector<Term> current, next;
  /// Over `current`.
  Term init = {};
  /// Over both. Any other free variable is an *input*, which each step chooses anew.
  Term step = {};
  /// Those that are in use.
  std::set<std::string> names = {};

  /// Its name is `name`, or a longer one if that is in use.
  Term new_variable(Terms &terms, std::string name, Sort sort);
  /// Makes it a state variable, and returns a new one for its next value.
  Term add_state(Terms &terms, Term variable);
};

/// The operators of linear temporal logic: six of the future, and their counterparts in the past.
enum class Temporal : std::uint8_t {
  next,
  eventually,
  always,
  until,
  release,
  weak_until,
  yesterday,
  weak_yesterday,
  once,
  historically,
  since,
  triggered,
};

struct Property {
  /// The formula holds in all reachable states; from some point on in each infinite run; or of each infinite run.
  enum class Kind : std::uint8_t { invariant, live, ltl };

  Kind kind;
  /// It may speak of inputs. That of an invariant has no next values.
  Term formula;
  Position position = {};
};

struct Specification {
  Machine machine;
  /// By their indices.
  std::map<std::size_t, Property> properties;
  /// The foreign functions that stand for them. Only LTL properties call those, and under no binder.
  std::map<FunctionId, Temporal> operators;
};

/// A property without temporal operators: no reachable state is `bad`, or, if it is live, no run takes infinitely many
/// `bad` steps.
struct Claim {
  std::size_t index = 0;
  Machine machine;
  Term bad = {};
  bool is_live = false;
  Position position = {};
  /// A predicate over the state variables.
  FunctionId state = {};
  /// The state variables that stand for temporal formulas, each with its formula.
  std::vector<std::pair<Term, Term>> legend = {};
};

/// Requires the index of a property.
Claim claim_of(Terms &terms, const Specification &specification, std::size_t index);

/// The numbers of the assertions of `reachability`.
enum Reachability : std::size_t { by_init = 1, by_step = 2, by_target = 3 };
/// Horn clauses that have a model exactly if no reachable state satisfies `target`, for any inputs.
Problem reachability(Terms &terms, const Claim &claim, Term target);

/// That a claim holds. For one that is not live, only the first two parts count. All terms are over the current state,
/// but the summary is over the next one too.
struct MachineProof {
  /// The recursive functions that the invariant calls.
  std::vector<FunctionId> helpers;
  Term invariant = {};
  std::vector<Term> ranks = {}, measures = {};
  /// Where they are missing, they are 0 and false.
  std::optional<Term> distance = {}, summary = {};
};

/// That a claim fails. One that is live needs a loop or a recurrent set.
struct Counterexample {
  /// From an initial state, as a derivation by `reachability` without its last step.
  Steps path;
  /// The states after the path's last one, and at last that one again. The first step is bad.
  Steps loop = {};
  /// The path ends in it. Each of its states has a step into it that is bad, or makes the distance fall.
  std::optional<Term> recurrent = {}, distance = {};
};

using MachineWitness = std::variant<MachineProof, Counterexample>;

} // namespace trawl::syntax
