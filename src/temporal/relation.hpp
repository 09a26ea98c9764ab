// Operations on the constraints of transitions.
#pragma once

#include "solver/project/project.hpp"
#include "solver/term/substitution.hpp"
#include "src/temporal/graph.hpp"
#include "src/temporal/system.hpp"

namespace trawl::temporal {

/// Keeps these variables, moved to `step`.
Keep only(const std::vector<Var> &variables, Step step = 0);
/// Keeps those of a relation's two states.
Keep both_ends(const std::vector<Var> &before, const std::vector<Var> &after);
bool speaks_only_of(Formula formula, const Keep &keep);
bool is_number(Var var);
std::vector<Arc> arcs_of(const std::vector<Transition> &rules);

/// That the term is at least 0 before, and smaller by at least 1 after.
Formula falls(TermStore &terms, const Linear &before, const Linear &after);
/// That the variables, moved to `step`, have these values.
Formula pinned(TermStore &terms, const std::vector<Var> &variables, const std::vector<Value> &values, Step step = 0);
std::vector<Value> values_of(const std::vector<Var> &variables, const Valuation &model, Step step = 0);
/// That each variable has the same value at both steps.
Formula unchanged(TermStore &terms, const std::vector<Var> &variables, Step before, Step after);

/// A constraint that is solved for as many of its locals and later values as its conjuncts define.
struct Effect {
  /// What remains.
  Formula guard;
  /// In terms of the variables that are not solved for.
  HashMap<Var, Linear> terms = {};
  HashMap<Var, Formula> truths = {};

  /// The value of a variable that is no Boolean.
  Linear value(Var var) const {
    const Linear *term = find_value(terms, var);
    return term == nullptr ? Linear(var) : *term;
  }
};
Effect effect_of(const Context &context, Formula constraint, const std::vector<Var> &before);

/// The same under existential quantification of what is not kept, with as few of those variables as comes cheap.
Formula tidied(const Context &context, Formula formula, const Keep &keep);
/// The same without any of them. With products, only the budget may end that.
Formula projected(const Context &context, Formula formula, const Keep &keep);
/// One step and then the other. The state between them is eliminated, or becomes locals.
Transition chained(const Context &context, const System &system, const Transition &first, const Transition &second);
/// Likewise for a path of at least one step.
Transition chained(const Context &context, const System &system, const std::vector<Transition> &path);
/// The states that have a step into `states`.
Formula preimage(const Context &context, const System &system, const Transition &rule, Formula states);
/// Cubes without disequalities whose disjunction is the formula; the formula itself if that takes too many.
std::vector<Formula> cubes_of(const Context &context, Formula formula);

} // namespace trawl::temporal
