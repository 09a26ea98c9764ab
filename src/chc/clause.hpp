// Horn clauses as the input states them.
#pragma once

#include "solver/term/formula.hpp"

#include <optional>
#include <string>

namespace trawl {

/// An index into `HornSystem::predicates`.
enum class PredicateId : std::uint32_t {};
constexpr std::size_t index(PredicateId id) { return static_cast<std::size_t>(id); }

struct Predicate {
  /// Without bars.
  std::string name;
  std::vector<Sort> sorts;
};

/// A predicate applied to variables, which may repeat. Terms as arguments are equalities in the clause's constraint.
struct Application {
  PredicateId predicate;
  std::vector<Var> arguments;
};

/// `body and constraint => head`, for all values of its variables, which are at step 0. Clauses may use the same ones.
/// Integer `ite`, `div`, `mod` and `abs` are further variables that the constraint defines.
struct Clause {
  std::vector<Application> body;
  Formula constraint;
  /// None: `false`.
  std::optional<Application> head;
  /// The number of the `assert` that states it, from 1. One `assert` may state several clauses.
  std::size_t assertion = 0;
  std::size_t line = 0;
};

struct HornSystem {
  std::vector<Predicate> predicates;
  std::vector<Clause> clauses;
};

} // namespace trawl
