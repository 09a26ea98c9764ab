#include "solver/base/options.hpp"
#include "solver/hooks/parts.hpp"
#include "solver/project/implicant.hpp"
#include "solver/project/project.hpp"
#include "solver/term/store.hpp"

#include <algorithm>

namespace trawl {
namespace {

/// The paper's definition: every true literal of the negation normal form.
Cube all_true_literals(Formula formula, Evaluator &holds, HashSet<Formula> &seen) {
  Cube cube;
  std::vector<Formula> todo{formula};
  while (!todo.empty()) {
    const Formula part = todo.back();
    todo.pop_back();
    if (!seen.insert(part).second) continue;
    if (part.is_literal() && holds(part)) cube.push_back(part);
    for (const Formula child : part.children()) todo.push_back(child ^ part.negated());
    if (part.kind() == Kind::ite) todo.push_back(part.children()[0] ^ !part.negated());
  }
  return cube;
}

/// One branch of each disjunction, and none of those that the rest satisfies.
struct SparingGuide : ModelGuide {
  using ModelGuide::ModelGuide;
  static constexpr bool postpones = true;

  std::optional<std::size_t> disjunct(Formula disjunction, std::monostate tag) {
    if (std::ranges::any_of(disjunction.children(), [&](Formula child) { return seen.contains(!child); }))
      return std::nullopt;
    return ModelGuide::disjunct(disjunction, tag);
  }
};

} // namespace

Cube without_disequalities(const Context &context, Cube cube, const Valuation &model) {
  const Evaluator value(std::cref(model), &context.terms.operations);
  for (Formula &literal : cube)
    if ((!literal).is_equation() && literal.kind() != Kind::same)
      literal = context.terms.lt(literal.linear() * -value.exact(literal.linear()).sign(), 0);
  std::erase(cube, Formula());
  std::sort(cube.begin(), cube.end());
  cube.erase(std::unique(cube.begin(), cube.end()), cube.end());
  return cube;
}

Cube sip(const Context &context, Formula formula, const Valuation &model) {
  if (const auto *other = replacement(context, &Parts::sip))
    return (*other)(context, formula, model, [&] { return sip(context.plain(), formula, model); });
  SparingGuide guide(model);
  Cube cube = context.options.sip == SolverOptions::sip_choice::all
                  ? all_true_literals(formula, guide.holds, guide.seen)
                  : walk_implicant(formula, guide);
  context.budget.spend(20 * guide.seen.size());
  return without_disequalities(context, std::move(cube), model);
}

Cube split_equalities(TermStore &terms, const Cube &cube) {
  Cube result;
  for (const Formula literal : cube) {
    if (!literal.is_equation() || literal.kind() == Kind::same)
      result.push_back(literal);
    else
      result.insert(result.end(), {terms.le(literal.linear(), 0), terms.ge(literal.linear(), 0)});
  }
  return result;
}

} // namespace trawl
