// What a `HornSolver` hides. Not installed.
#pragma once

#include "src/api/declarations.hpp"
#include "src/api/meanings.hpp"
#include "src/api/trawl/horn.hpp"
#include "src/pipeline/solve.hpp"

namespace trawl::api {

/// Clauses are kept as typed terms, however they came, so that the kernel checks them in one form.
struct HornSolver::Impl {
  explicit Impl(Access::Owner owner) : language(std::move(owner)), declarations(language.vocabulary) {}

  /// Lowers the clauses of a script, so that one that is not Horn is refused at once.
  void require_clauses();
  std::size_t add(syntax::Term formula);
  std::size_t add(const std::vector<Atom> &body, const Term &constraint, const Atom *head);
  void forget_answer();
  void forget_solution();
  void lower();
  void solve(const SolveOptions &options);
  void solve_as_script(const SolveOptions &options);

  syntax::FunctionId find(const std::string &name) const;
  /// Those that users see.
  std::vector<syntax::Sort> sorts_of(syntax::FunctionId predicate) const;
  /// Where an integer stands for a bit-vector, `constraints` gets that it is within range.
  syntax::Term application(const Atom &atom, std::vector<syntax::Term> &constraints);

  const trawl::Context &context() const { return scratch ? scratch->context : language.owner->context; }
  trawl::Answer answer() const {
    if (state_model) return trawl::Answer::sat;
    return is_contradictory ? trawl::Answer::unsat : solution.answer();
  }
  /// Those that the solution is for.
  const lower::Clauses &solved() const { return attempted ? *attempted : clauses.value(); }
  /// These two require an answer, and throw `std::runtime_error` if it has no witness that can be stated.
  const Witness &found();
  const syntax::Witness &raised();
  const Meanings &model();
  /// After `unsat`: without repeats.
  Derivation written_out(std::size_t most);
  Term normal_interpretation(const Atom &atom);
  syntax::Witness saved(const std::string &text);
  std::string claims(const syntax::Witness &claimed);

  Language language;
  syntax::Terms &terms = language.terms;
  Declarations declarations;
  std::vector<syntax::Assertion> assertions;
  /// The number of the assertion that denies the goal of Z3's `query`; 0 for none.
  std::size_t query = 0;
  /// The predicates whose bit-vectors show as integers.
  std::set<syntax::FunctionId> signed_views;

  /// Null if the clauses are in the context's store, as they are if all arguments have normal forms.
  std::unique_ptr<Scratch> scratch;
  std::optional<lower::Clauses> clauses;
  /// Null unless the answer was found on other clauses for the same problem.
  std::shared_ptr<const lower::Clauses> attempted;
  Solution solution;
  /// If it is set, the answer is `sat`, and this takes the place of the solution.
  std::function<syntax::Witness(const trawl::Context &)> state_model;
  /// Whether the answer is `unsat` without a derivation.
  bool is_contradictory = false;
  std::optional<syntax::Witness> witness;
  std::optional<Meanings> meanings;
};

} // namespace trawl::api
