// The SMT solver, and its projections.
#pragma once

#include "term.hpp"

#include <optional>

namespace trawl::api {

/// Values for all variables and functions. It outlasts the check that found it.
class Model {
public:
  /// A constant.
  Term value(const Term &term) const;
  /// The term with the model's definition in the place of each function. Its variables stay.
  Term meaning(const Term &term) const;

private:
  friend Access;
  struct Impl;
  explicit Model(std::shared_ptr<const Impl> impl) : impl_(std::move(impl)) {}

  std::shared_ptr<const Impl> impl_;
};

class SmtSolver {
public:
  explicit SmtSolver(const Context &context);
  SmtSolver(SmtSolver &&) noexcept;
  SmtSolver &operator=(SmtSolver &&) noexcept;
  ~SmtSolver();

  void push();
  void pop();
  void add(const Term &formula);
  /// Assumptions are any formulas. After `unknown`, the solver stays usable.
  Answer check(const std::vector<Term> &assumptions = {});
  /// Right after `unknown`: why.
  std::string reason() const;

  /// Right after `sat`.
  Model model() const;
  /// Right after `unsat`: assumptions that suffice for it, by their places in the list.
  std::vector<std::size_t> core() const;
  /// Right after either: what the answer claims, as an SMT-LIB script for any solver.
  std::string obligations() const;

private:
  struct Impl;
  std::unique_ptr<Impl> impl_;
};

/// Model-based projection: a conjunction of literals over the variables `keep` that holds in `model`, and implies that
/// the other variables can be chosen to satisfy `formula`. The model must satisfy the formula.
Term mbp(const Term &formula, const Model &model, const std::vector<Term> &keep);
/// Quantifier elimination: `formula` with all variables but `keep` existentially quantified. It ends only if `mbp` has
/// finitely many results. With arrays, recursive datatypes, products, or integers beside reals, set a limit. It throws
/// `std::runtime_error` for a formula from which Trawl cannot eliminate quantifiers.
Term qe(const Term &formula, const std::vector<Term> &keep);

/// A Craig interpolant: a formula over the variables that the two share, which `a` implies and which contradicts `b`.
/// Nothing if they have a common model.
std::optional<Term> interpolate(const Term &a, const Term &b);
/// One interpolant for each cut between two parts, over the variables that occur both before and after it. With `true`
/// before the first and `false` after the last, each and the next part imply the next. Nothing if the parts have a
/// common model.
std::optional<std::vector<Term>> interpolate_sequence(const std::vector<Term> &parts);

} // namespace trawl::api
