#pragma once

#include "solver/base/context.hpp"
#include "src/chc/witness.hpp"
#include "src/format/limits.hpp"
#include "src/lower/sort_map.hpp"
#include "src/syntax/problem.hpp"
#include "src/syntax/walk.hpp"

namespace trawl::lower {

/// A problem as Horn clauses over the solver's formulas, and the ways between its witnesses and theirs. Every
/// derivation of the problem is one of the clauses.
///
/// The free constants and uninterpreted functions that the assertions use are *shared*: every predicate gets them as
/// its last arguments, so that all clauses speak of the same ones. A model then holds for every choice of them.
class Clauses {
public:
  /// The terms must outlive it. `sorts` may give a map that others use too. Throws `Unsupported` if the problem is not
  /// Horn, and `InputError` past a limit, each with the position of the assertion.
  Clauses(const Context &context, syntax::Terms &terms, syntax::Problem problem, const format::Limits &limits = {},
          std::shared_ptr<SortMap> sorts = nullptr);

  const HornSystem &system() const { return system_; }
  const syntax::Problem &problem() const { return problem_; }
  syntax::Terms &terms() const { return terms_; }
  SortMap &sorts() const { return *sorts_; }
  /// The declaration of each of the system's predicates, and the reverse.
  syntax::FunctionId function(PredicateId predicate) const { return functions_[index(predicate)]; }
  PredicateId predicate(syntax::FunctionId function) const;
  /// The solver's variable for a variable of an assertion, if some clause may have it.
  std::optional<Var> variable(syntax::Term term) const;

  /// Whether every witness for the clauses, but a derivation that depends on a gap, is raised to one for the problem.
  /// If not, a witness that fails its check shows no fault.
  bool is_exact() const { return is_exact_; }
  /// Whether even `sat` needs its model confirmed. See `Structures::overfills`.
  bool needs_check() const { return needs_check_; }

  /// A model gives each shared function its default value. Throws `Unsupported` if the input cannot state the model.
  syntax::Witness raised(const Context &context, const Witness &witness) const;
  /// The shared functions get their default values. Throws `InputError` past a limit on polynomials.
  Derivation lowered(const Context &context, const syntax::Derivation &derivation) const;
  /// The arguments of a fact, with those for the shared functions.
  std::vector<Value> lowered(syntax::FunctionId predicate, std::span<const syntax::Value> arguments) const;
  /// That of a constant, or of a function everywhere, in each raised model.
  syntax::Value default_value(syntax::FunctionId function) const;

private:
  std::vector<syntax::FunctionId> used_functions() const;
  void add_predicate(syntax::FunctionId function, std::span<const Var> shared);
  syntax::Model raised_model(const Context &context, const Interpretation &model) const;

  syntax::Terms &terms_;
  syntax::Problem problem_;
  format::Limits limits_;
  std::shared_ptr<SortMap> sorts_;
  HornSystem system_;
  /// The predicates, which are sorted, and the shared functions.
  std::vector<syntax::FunctionId> functions_, shared_;
  syntax::TermMap<Var> variables_;
  bool is_exact_ = true, needs_check_ = false;
};

} // namespace trawl::lower
