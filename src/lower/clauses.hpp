#pragma once

#include "solver/base/context.hpp"
#include "src/chc/witness.hpp"
#include "src/format/limits.hpp"
#include "src/lower/restatement.hpp"
#include "src/lower/sort_map.hpp"
#include "src/lower/views.hpp"
#include "src/syntax/walk.hpp"

namespace trawl::lower {

class Raiser;

/// The word whose bit at each place is `is_set(place)`, which is asked from the lowest up.
template <class IsSet> syntax::Value word_of(std::size_t width, const IsSet &is_set) {
  mpz_class word;
  for (std::size_t place = 0; place < width; ++place)
    if (is_set(place)) word += syntax::two_to(place);
  return word;
}

/// A problem as Horn clauses over the solver's formulas, and the ways between its witnesses and theirs. Every
/// derivation of the problem is one of the clauses.
///
/// The free constants and uninterpreted functions that the assertions use are *shared*: every predicate gets them as
/// its last arguments, so that all clauses speak of the same ones. A model then holds for every choice of them,
/// unless one choice is made.
///
/// A problem with `forall` in a body, or with calls of recursive functions, is first *restated*: see `Approach`.
class Clauses {
public:
  /// The terms must outlive it. `sorts` may give a map that others use too. Throws `Unsupported` if the problem is not
  /// Horn, and `InputError` past a limit, each with the position of the assertion.
  Clauses(const Context &context, syntax::Terms &terms, syntax::Problem problem, const format::Limits &limits = {},
          std::shared_ptr<SortMap> sorts = nullptr, View view = {});
  /// The same problem in another view. Requires that it is not restated.
  Clauses viewed(const Context &context, View view) const {
    return {context, terms_, problem_, limits_, sorts_, std::move(view)};
  }
  /// The same problem by another approach. Only for the first one is every derivation of the problem one of the
  /// clauses.
  Clauses(const Context &context, const Clauses &first, const Approach &approach);
  /// These clauses, with a value for each of the `shared` variables.
  Clauses with_choice(TermStore &terms, std::vector<Value> values) const;

  const HornSystem &system() const { return system_; }
  const syntax::Problem &problem() const { return problem_; }
  syntax::Terms &terms() const { return terms_; }
  SortMap &sorts() const { return *sorts_; }
  const View &view() const { return view_; }
  /// Into how many Booleans an argument of this sort is split; 0 if it stays whole.
  std::uint32_t split(syntax::Sort sort) const { return view_.blasts ? terms_.sorts[sort].width : 0; }
  /// The declaration of each of the system's predicates, and the reverse.
  syntax::FunctionId function(PredicateId predicate) const { return functions_[index(predicate)]; }
  PredicateId predicate(syntax::FunctionId function) const;
  /// The solver's variable for a variable of an assertion or for a constant, if some clause may have it.
  std::optional<Var> variable(syntax::Term term) const;
  /// Those for one that is split, the lowest bit first.
  std::span<const Var> bits(syntax::Term term) const;

  /// The variables for the shared functions, what their sorts require of them, and the choice that is made, if any.
  const std::vector<Var> &shared() const { return shared_variables_; }
  Formula ranges() const { return ranges_; }
  Formula choice(TermStore &terms) const;

  bool is_restated() const { return !construct_.empty(); }
  /// What is to blame for that, for messages.
  const std::string &construct() const { return construct_; }
  /// Whether predicates have more arguments than the problem's, beside the shared ones.
  bool is_extended() const { return !extensions_.empty(); }
  /// Whether a clause may have several premises for one of the problem. Its derivations are then none of the problem.
  bool repeats_premises() const;
  /// Whether it is the graph of a function, and none of the problem's.
  bool is_graph(PredicateId predicate) const;
  /// How many of its premises are no graphs.
  std::size_t premises(const Clause &clause) const;
  /// The steps that derive the problem's facts.
  Derivation without_graphs(const Derivation &derivation) const;

  /// Whether every witness for the clauses, but a derivation that depends on a gap, is raised to one for the problem.
  /// If not, a witness that fails its check shows no fault.
  bool is_exact() const { return is_exact_; }
  /// Whether even `sat` needs its model confirmed. See `Structures::overfills`; also, the equation of a recursive
  /// function may be contradictory, and nothing trusts a restatement or a choice.
  bool needs_check() const { return needs_check_; }

  /// A model gives each shared function its `value`. Throws `Unsupported` if the input cannot state the model.
  syntax::Witness raised(const Context &context, const Witness &witness) const;
  /// Likewise. `lemmas` gets what it says of the graphs, as claims about their functions.
  syntax::Model raised(const Context &context, const Interpretation &model, std::vector<kernel::Theorem> &lemmas) const;
  /// The shared functions get their default values. Requires that no word is split. Throws `InputError` past a limit on
  /// polynomials.
  Derivation lowered(const Context &context, const syntax::Derivation &derivation) const;
  /// The arguments of a fact, with those for the shared functions.
  std::vector<Value> lowered(syntax::FunctionId predicate, std::span<const syntax::Value> arguments) const;
  /// That of a function that is no predicate, in each raised model: the chosen one, or else one for all arguments.
  syntax::Value value(syntax::FunctionId function, std::span<const syntax::Value> arguments) const;

private:
  void clausify(const Context &context, const Approach &approach);
  std::vector<syntax::FunctionId> used_functions(const std::vector<syntax::Assertion> &assertions) const;
  void add_predicate(syntax::FunctionId function);

  syntax::Term table(std::size_t shared) const;
  syntax::Meaning raised(const Context &context, Raiser &raiser, PredicateId predicate,
                         const Definition &definition) const;

  syntax::Terms &terms_;
  syntax::Problem problem_;
  format::Limits limits_;
  std::shared_ptr<SortMap> sorts_;
  View view_;
  HornSystem system_;
  /// The predicates, which are sorted and end with the graphs; and the shared functions.
  std::vector<syntax::FunctionId> functions_, shared_;
  std::vector<Var> shared_variables_;
  Formula ranges_;
  /// Empty unless one is made.
  std::vector<Value> choice_;
  /// By their entries in `functions_`.
  std::map<syntax::FunctionId, Restatement::Extension> extensions_;
  std::string construct_;
  syntax::TermMap<Var> variables_;
  syntax::TermMap<std::vector<Var>> bits_;
  bool is_exact_ = true, needs_check_ = false;
};

} // namespace trawl::lower
