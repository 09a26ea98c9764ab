#include "src/transform/support/clauses.hpp"

#include "solver/qe.hpp"
#include "solver/term/substitution.hpp"
#include "solver/term/traverse.hpp"

#include <algorithm>

namespace trawl::transform {

Var PlainNames::operator()(Var var) {
  context_.budget.spend(20);
  const auto [name, is_new] = names_.try_emplace(var);
  if (is_new) name.value() = context_.terms.fresh(sort_of_(var), var.is_application() ? "" : context_.terms.name(var));
  return name->second;
}

Application PlainNames::applied(PredicateId predicate, const std::vector<Var> &arguments, Step step) {
  Application result{predicate, {}};
  for (const Var var : arguments) result.arguments.push_back((*this)(var.shifted(step)));
  return result;
}

Formula quantifier_free(const Context &context, const Definition &definition) {
  const HashSet<Var> parameters(definition.parameters.begin(), definition.parameters.end());
  const Keep is_parameter = [&](Var var) { return parameters.contains(var); };
  const bool is_plain = std::ranges::all_of(variables(definition.formula), is_parameter);
  return (is_plain ? definition.formula : qe(context, definition.formula, is_parameter)) ^ definition.complemented;
}

Formula applied_to(TermStore &terms, Formula formula, const std::vector<Var> &parameters,
                   const std::vector<Linear> &arguments) {
  Substitution substitution(terms);
  for (std::size_t i = 0; i < parameters.size(); ++i) {
    if (arguments[i].is_variable())
      substitution.rename(parameters[i], arguments[i].var());
    else
      substitution.set(parameters[i], arguments[i]);
  }
  return substitution(formula);
}

// A state meets one condition at most, so the pieces' quantifiers can move to the front if they are of one kind. Beside
// a universal one, an existential one must be eliminated.
Invariant joined(const Context &context, const std::vector<Var> &arguments, const std::vector<Piece> &pieces) {
  TermStore &terms = context.terms;
  const bool universal = std::ranges::any_of(pieces, [](const Piece &piece) { return piece.definition->complemented; });
  std::vector<Formula> cases;
  for (const auto &[condition, own] : pieces) {
    const Formula meaning = own->complemented == universal ? own->formula ^ universal : quantifier_free(context, *own);
    cases.push_back(terms.conjunction(
        {condition, applied_to(terms, meaning, own->parameters, {arguments.begin(), arguments.end()})}));
  }
  return {terms.disjunction(std::move(cases)) ^ universal, universal};
}

} // namespace trawl::transform
