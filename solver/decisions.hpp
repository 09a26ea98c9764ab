// How the search picks among the ways to justify a gate. No choice can make an answer wrong.
#pragma once

#include "solver/hooks/parts.hpp"
#include "solver/sat/literal.hpp"

namespace trawl {

/// What a rule may know of an unassigned literal.
class Standing {
public:
  virtual ~Standing() = default;
  /// It stands for this formula, moved by so many steps.
  virtual std::pair<Formula, Step> origin(Lit lit) const = 0;
  /// Whether the theories' present values satisfy it, if it is an atom of theirs.
  virtual std::optional<bool> holds(Lit lit) const = 0;
  /// Whether it was true when it was last assigned.
  virtual bool held(Lit lit) const = 0;
  /// Whether an engine has asked for it to be tried first, or last.
  virtual std::optional<bool> hint(Lit lit) const = 0;
};

class DecisionRule {
public:
  virtual ~DecisionRule() = default;
  /// The literal to make true, among the open ones of a disjunction that must hold; none leaves the decision to
  /// CaDiCaL. `last` justified the disjunction before, if any did.
  virtual Lit disjunct(const Standing &standing, std::span<const Lit> open, Lit last) = 0;
  /// The value to try for the condition of an `ite` that must hold.
  virtual bool phase(const Standing &standing, Lit condition, Lit then, Lit otherwise) = 0;
};

/// The one that the context asks for.
std::shared_ptr<DecisionRule> make_decision_rule(const Context &context);

} // namespace trawl
