// Takes the calls of recursive functions out of Horn clauses. A variable stands for each.
#pragma once

#include "solver/base/budget.hpp"
#include "src/kernel/obligation.hpp"

#include <map>

namespace trawl::lower {

/// The calls of recursive functions under the root, inner ones first.
std::vector<syntax::Term> recursive_calls(const syntax::Terms &terms, syntax::Term root);

/// The value of a term that has only one, as a constant, if a short evaluation finds it.
std::optional<syntax::Term> evaluated(Budget &budget, syntax::Terms &terms, syntax::Term term);

/// The formulas that it takes have no quantifier whose variable is inside a call. They and the results are read for all
/// values of their free variables.
class Calls {
public:
  /// Keeps the references.
  Calls(Budget &budget, syntax::Terms &terms) : budget_(budget), terms_(terms) {}

  /// A formula that implies the given one. All that it knows of the functions is their equations, to this depth, the
  /// lemmas, and that equal arguments give equal results.
  syntax::Term unfolded(syntax::Term formula, std::size_t depth, std::span<const kernel::Theorem> lemmas);
  /// The formula with a premise for each call. Its predicate is the function's *graph*: it has the arguments and the
  /// result.
  syntax::Term by_graphs(syntax::Term formula);
  /// Clauses that define the graphs so far, and those that they need.
  std::vector<syntax::Term> graph_clauses();
  /// Each function that has a graph, with that predicate, in the order of the predicates.
  const std::vector<std::pair<syntax::FunctionId, syntax::FunctionId>> &graphs() const { return graphs_; }

private:
  using Term = syntax::Term;

  bool is_plain(syntax::FunctionId function) const;
  Term body_at(Term call);
  Term graph_atom(Term call, Term result);
  Term without_calls(std::vector<Term> premises, Term formula);

  Budget &budget_;
  syntax::Terms &terms_;
  std::vector<std::pair<syntax::FunctionId, syntax::FunctionId>> graphs_;
};

} // namespace trawl::lower
