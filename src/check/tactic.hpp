// The search for the instances that refute an obligation. None of it is trusted.
#pragma once

#include "src/check/unfolding.hpp"

#include <map>

namespace trawl::check {

/// Asks the refuter. While that has a model, finds where the model breaks a quantifier or the equation of a recursive
/// function, and adds that instance (counterexample-guided instantiation, after Ge and de Moura).
class Tactic {
public:
  /// Makes the refuters for side questions, whose answers need no proof.
  using Solvers = std::function<std::unique_ptr<kernel::Refuter>()>;

  Tactic(syntax::Terms &terms, kernel::Obligation &obligation, const Solvers &solvers, const syntax::Spend &spend);

  /// Adds an instance that the caller knows to be useful, and returns it. The search leaves that quantifier alone.
  syntax::Term suggest(syntax::Term quantifier, std::span<const syntax::Term> arguments);
  /// `invalid` means that the goal has a model, as far as the search goes. It is then the refuter's.
  kernel::Verdict run();

private:
  struct Instance {
    syntax::Term quantifier;
    std::vector<syntax::Term> arguments;
    friend auto operator<=>(const Instance &, const Instance &) = default;
  };
  /// What the value of the goal in a model rests on.
  struct Support {
    /// The quantifiers that claim something of all values: a true `forall`, or a false `exists`.
    std::vector<syntax::Term> claims;
    /// The indices of arrays, and the arguments of functions.
    std::vector<syntax::Term> indices;
    /// The variables of the other quantifiers, whose values are chosen to show them.
    std::vector<syntax::Term> witnesses;
  };

  syntax::Term add(const Instance &instance);
  Support support(syntax::Evaluator &model) const;
  std::optional<Instance> counterexample(syntax::Term quantifier, const Support &support, syntax::Evaluator &model);
  std::optional<Instance> solve(syntax::Term quantifier, syntax::Term wanted, std::span<const syntax::Term> indices,
                                syntax::Evaluator &model, const syntax::TermMap<syntax::Term> &given = {});

  syntax::Terms &terms_;
  kernel::Obligation &obligation_;
  const Solvers &solvers_;
  const syntax::Spend &spend_;
  Unfolding unfolding_;
  std::set<Instance> added_;
  std::map<syntax::Term, std::vector<syntax::Term>> instances_;
  syntax::TermSet suggested_;
  /// Whether a claim of the present model may be false, although no new instance was found.
  bool has_doubt_ = false;
};

} // namespace trawl::check
