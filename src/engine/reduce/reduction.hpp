// What the reductions share: each turns a system into Horn clauses, and carries their verdict back.
#pragma once

#include "src/engine/core/task.hpp"
#include "src/engine/reduce/replay.hpp"

namespace trawl {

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

/// What a predicate of a reduction means, over its parameters alone.
Formula quantifier_free(const Context &context, const Definition &definition);
/// The formula with these terms in place of the parameters.
Formula applied_to(TermStore &terms, Formula formula, const std::vector<Var> &parameters,
                   const std::vector<Linear> &arguments);

/// One invariant for each location of the system, from a model of the clauses.
using ModelLift = std::function<std::vector<Invariant>(const Context &, const Interpretation &)>;
Safe lifted(LazyModel model, ModelLift lift);
/// For clauses whose derivations are runs of the system.
Verdict lifted(const Task &task, ClauseVerdict verdict, ModelLift lift,
               const std::function<Replayed(std::size_t clause)> &meaning);

/// For each location, its cheap invariants. Together they are inductive.
std::vector<Formula> cheap_invariants(const Task &task);
/// The nodes of all constraints.
std::size_t size_of(const RuleSystem &system);

} // namespace trawl
