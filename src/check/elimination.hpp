// Solves linear constraints for some of their unknowns, as a model guides.
#pragma once

#include "src/syntax/evaluate.hpp"

#include <map>

namespace trawl::check {

/// A constant and multiples of terms, which are integers or reals.
struct LinearTerm {
  std::map<syntax::Term, mpq_class> parts = {};
  mpq_class constant = 0;

  void add(const LinearTerm &other, const mpq_class &factor);
  /// Takes the part out, and returns its coefficient.
  mpq_class remove(syntax::Term part);
  /// For `Int`, it is rounded down.
  syntax::Term term(syntax::Terms &terms, syntax::Sort sort) const;
};

struct LinearConstraint {
  enum class Kind : std::uint8_t { zero, at_most_zero, negative, integral };

  Kind kind;
  LinearTerm sum;
};

/// For each unknown, a sum of terms without unknowns, such that these sums satisfy the constraints in the model.
/// Requires that the model does. Whatever the model, there are only finitely many results for pure integer or pure real
/// constraints. This is model-based projection (Komuravelli, Gurfinkel and Chaki), keeping the terms that it puts in.
std::map<syntax::Term, LinearTerm> solved_for(syntax::Terms &terms, syntax::TermSet unknowns,
                                              std::vector<LinearConstraint> constraints, syntax::Evaluator &model,
                                              const syntax::Spend &spend);

} // namespace trawl::check
