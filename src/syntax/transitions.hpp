// The question whether a transition system terminates, and its evidence. See docs/termination.md.
#pragma once

#include "src/syntax/problem.hpp"

#include <map>

namespace trawl::syntax {

/// A step from one state to another, for any values of the free variables that satisfy the guard.
struct Transition {
  /// Each is a call of a location. Their arguments and the guard call no function.
  Term from, to;
  Term guard;
  /// From 1, and rising.
  std::size_t number = 0;
  Position position = {};
};

/// Does every run end that begins at the entry, with any arguments?
struct TransitionSystem {
  /// Declared functions with a Boolean result, in the order of their numbers.
  std::vector<FunctionId> locations;
  FunctionId entry = {};
  std::vector<Transition> rules;
};

/// Horn clauses whose derivable facts are the reachable states: an assertion for each rule, with its number, and at
/// last one for the entry.
Problem clauses_of(Terms &terms, const TransitionSystem &system);
/// The system whose runs are the derivations of linear Horn clauses. Facts leave a new entry without arguments, and
/// queries are left out. Throws `Unsupported` unless each assertion is one clause with at most one premise.
TransitionSystem transitions_of(Terms &terms, const Problem &problem);
/// A call of the location, on new variables.
Term any_state(Terms &terms, FunctionId location);

/// Terms over variables for the arguments of one location, or of two.
struct Abstraction {
  std::vector<Term> variables, terms;
};

/// An invariant and a summary are one formula. Ranks and measures are numbers.
struct TerminationProof {
  std::map<FunctionId, Abstraction> invariants, ranks, measures;
  std::map<std::pair<FunctionId, FunctionId>, Abstraction> summaries;
};

struct NonterminationProof {
  /// The numbers of its inferences are those of rules, but the first has 0 and is at the entry.
  Steps stem;
  /// One formula each.
  std::map<FunctionId, Abstraction> recurrent;
};

using TransitionProof = std::variant<TerminationProof, NonterminationProof>;

} // namespace trawl::syntax
