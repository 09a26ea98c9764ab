// What the transformations share for making clauses, and for reading their evidence.
#pragma once

#include "solver/base/context.hpp"
#include "solver/term/store.hpp"
#include "src/chc/rules.hpp"
#include "src/chc/witness.hpp"

namespace trawl::transform {

/// A new variable at step 0, as a clause needs it, for each variable of a rule.
class PlainNames {
public:
  /// `sort_of` may change a variable's sort.
  explicit PlainNames(
      const Context &context, Sort (*sort_of)(Var) = [](Var var) { return var.sort(); })
      : context_(context), sort_of_(sort_of) {}

  Var operator()(Var var);
  /// The predicate, of the names of these variables at a step.
  Application applied(PredicateId predicate, const std::vector<Var> &arguments, Step step);

private:
  const Context &context_;
  Sort (*sort_of_)(Var);
  HashMap<Var, Var> names_;
};

/// What a predicate means, over its parameters alone.
Formula quantifier_free(const Context &context, const Definition &definition);
/// The formula with these terms in place of the parameters.
Formula applied_to(TermStore &terms, Formula formula, const std::vector<Var> &parameters,
                   const std::vector<Linear> &arguments);

/// One of the predicates that a predicate or a location was split into. They all have its arguments.
struct Piece {
  /// Over those arguments: the states that the piece stands for.
  Formula condition;
  const Definition *definition;
};
/// What the whole means, over `arguments`: in each piece's states, what that piece does, and nothing elsewhere.
/// Requires conditions that exclude each other.
Invariant joined(const Context &context, const std::vector<Var> &arguments, const std::vector<Piece> &pieces);

/// Visits the inferences in the order in which they are written, those of a repeat once.
template <class Visit> void for_each_inference(Steps &steps, const Visit &visit) {
  for (auto &step : steps) {
    if (auto *repeat = std::get_if<Repeat>(&step))
      for_each_inference(repeat->steps, visit);
    else
      visit(std::get<Inference>(step));
  }
}

} // namespace trawl::transform
