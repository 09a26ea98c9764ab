#pragma once

#include "src/check/elimination.hpp"

#include <set>

namespace trawl::check {

/// What the reasons for a formula's value in a model ask of some of its variables, the *unknowns*.
class Implicant {
public:
  /// Requires a formula without binders.
  Implicant(syntax::Terms &terms, syntax::Term formula, const syntax::TermSet &unknowns, syntax::Evaluator &model);

  bool is_open(syntax::Term term) const { return open_.contains(term); }

  std::vector<LinearConstraint> constraints;
  /// Quotients by constants that contain unknowns. They are further unknowns of the constraints.
  std::vector<syntax::Term> quotients;
  /// An unknown that is no number, and a term that it equals.
  std::vector<std::pair<syntax::Term, syntax::Term>> equations;
  /// Those of them that the formula states itself, with the unknown as one side.
  std::vector<std::pair<syntax::Term, syntax::Term>> definitions;
  /// The unknowns that occur elsewhere than in the constraints' own parts, as an index does.
  std::set<syntax::Term> hidden;

private:
  void visit(syntax::Term formula);
  void compare(syntax::Op op, syntax::Term a, syntax::Term b, bool holds);
  void equate(syntax::Term a, syntax::Term b);
  void hide(syntax::Term term);
  const LinearTerm &linear(syntax::Term term, std::size_t depth = 0);
  std::optional<LinearTerm> expanded(syntax::Term term, std::size_t depth);
  LinearTerm quotient(syntax::Term term, const LinearTerm &dividend, const mpq_class &divisor);
  mpq_class value(syntax::Term term) { return model_(term).value_or(0); }

  syntax::Terms &terms_;
  const syntax::TermSet &unknowns_;
  syntax::Evaluator &model_;
  /// The terms with unknowns.
  syntax::TermSet open_;
  std::vector<syntax::Term> todo_;
  syntax::TermSet concealed_;
  /// The equations that `equate` has drawn from others.
  syntax::TermSet derived_;
  std::map<syntax::Term, LinearTerm> sums_;
};

} // namespace trawl::check
