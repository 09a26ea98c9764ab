// Between systems and Horn clauses.
#pragma once

#include "src/temporal/decide.hpp"
#include "src/temporal/relation.hpp"

namespace trawl::temporal {

/// A question of safety about a system. The first predicates are the reachable states of its locations, and the first
/// clauses are its rules, numbered as in a `Stem`.
class SafetyQuestion {
public:
  /// A predicate, on variables at any steps.
  struct Atom {
    PredicateId predicate;
    std::vector<Var> arguments;
  };

  /// Refers to the system.
  SafetyQuestion(const Context &context, const System &system);

  /// The location's predicate, on its arguments at `step`.
  Atom reached(LocationId location, Step step) const;
  PredicateId declare(const std::vector<Var> &arguments);
  /// Without a head it is a query. Returns the clause's number.
  std::size_t add(const std::optional<Atom> &body, Formula constraint, const std::optional<Atom> &head);

  Answer solve(const Settings &settings);
  /// After `sat`: what the model says of the atom, without quantifiers.
  Formula meaning(const Atom &atom);
  /// After `unsat`: the derivation, without repeats unless it is very long.
  Steps derivation();
  /// Requires that no predicate was declared.
  Stem stem();

private:
  Context context_;
  const System &system_;
  HornSystem horn_;
  /// Clauses have all their variables at step 0.
  HashMap<Var, Var> copies_;
  Solution solution_;
};

bool has_repeat(const Steps &steps);
/// Requires constants.
std::vector<Value> values_of(const Inference &inference);

/// Linear clauses as a system, whose runs are their derivations. Its last location is the entry, which has no
/// arguments. Its rules are the clauses that have a head, in their order.
System system_of(TermStore &terms, const HornSystem &horn);

} // namespace trawl::temporal
