// Restates a problem as Horn clauses without `forall` in their bodies and without recursive functions. Nothing trusts
// the result: a witness for it counts only when the kernel has confirmed it on the problem. See docs/theories.md.
#pragma once

#include "solver/base/budget.hpp"
#include "src/kernel/obligation.hpp"
#include "src/syntax/problem.hpp"

#include <map>

namespace trawl::lower {

struct Approach {
  enum class Aim : std::uint8_t {
    model,     ///< The clauses derive at least the problem's facts.
    derivation ///< Functions are exact, and the arrays under quantifiers are nearly constant.
  };

  Aim aim = Aim::model;
  /// The higher, the closer to the problem, and the larger. For a model, level 0 adds no arguments to predicates.
  std::size_t level = 0;
  /// What is known of the recursive functions beside their equations.
  std::span<const kernel::Theorem> lemmas = {};
};

struct Restatement {
  /// A predicate of the restated assertions that the problem does not have.
  struct Extension {
    syntax::FunctionId predicate;
    /// The predicate that it replaces, or the function whose graph it is.
    syntax::FunctionId origin;
    /// It holds of these arguments wherever the first holds, or always. They are `variables`, which stand for the
    /// origin's parameters, then `indices`, which have any values, and then calls on those variables.
    std::vector<syntax::Term> arguments, variables, indices;
  };

  /// A quantifier that is left in one is to be eliminated.
  std::vector<syntax::Assertion> assertions;
  std::vector<Extension> extensions;
  /// What made it necessary, for messages.
  std::string construct;
};

/// None if the assertions can stay as they are. Throws `Unsupported`, with the position of the assertion.
std::optional<Restatement> restated(Budget &budget, syntax::Terms &terms, const syntax::Problem &problem,
                                    const Approach &approach);

} // namespace trawl::lower
