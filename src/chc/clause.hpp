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
  /// As the input has them, if they differ: a bit-vector is an integer in `sorts`, which reads its bits as signed.
  std::vector<Sort> declared = {};

  Sort declared_sort(std::size_t place) const { return declared.empty() ? sorts[place] : declared[place]; }
};

/// A predicate applied to variables, which may repeat. Terms as arguments are equalities in the clause's constraint.
struct Application {
  PredicateId predicate;
  std::vector<Var> arguments;
};

/// A variable of a clause for what the clause is not free to choose: an operator that we do not decide, or the array of
/// the results that SMT-LIB leaves unspecified. A model holds whatever its value is; a derivation must not depend on
/// it.
struct Gap {
  Var var;
  /// For messages.
  std::string construct;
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
  std::vector<Gap> gaps = {};
};

struct HornSystem {
  std::vector<Predicate> predicates;
  std::vector<Clause> clauses;
};

} // namespace trawl
