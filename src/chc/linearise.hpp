// Bodies with several predicates become linear if all but one of these depend on no recursion.
#pragma once

#include "solver/base/context.hpp"
#include "src/chc/clause.hpp"

#include <stdexcept>

namespace trawl::chc {

/// Clauses that cannot be made linear. `what()` names the construct and its line, for users.
class NonLinearClause : public std::runtime_error {
public:
  using std::runtime_error::runtime_error;
};

/// A set of facts: `formula` over the parameters, with its other variables existentially quantified.
struct Summary {
  std::vector<Var> parameters;
  Formula formula;
};

struct LinearClause {
  /// Its index in the system.
  std::size_t clause = 0;
  /// The index of the application that stays in the body.
  std::optional<std::size_t> kept;
  /// With the summaries of the other applications.
  Formula constraint;
};

struct Linearised {
  /// The clause's constraint, with a summary for each application in the body other than `kept`.
  Formula summarise_body(const Context &context, const Clause &clause, std::optional<std::size_t> kept) const;

  std::vector<LinearClause> clauses;
  /// For each predicate, what it means in a model, if that is settled here. Those that were inlined mean exactly the
  /// facts that can be derived.
  std::vector<std::optional<Summary>> summaries;
  /// For each inlined predicate, the clauses that derive it.
  std::vector<std::vector<std::size_t>> definitions;
};

/// Throws `NonLinearClause`.
Linearised linearise(const Context &context, const HornSystem &system);

} // namespace trawl::chc
