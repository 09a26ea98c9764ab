#include "solver/options.hpp"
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

/// Disjunctions wait until all that is forced is known, since that often satisfies them.
Cube one_branch(Formula formula, Evaluator &holds, HashSet<Formula> &seen) {
  Cube cube;
  std::vector<Formula> todo{formula}, choices;
  while (!todo.empty() || !choices.empty()) {
    if (todo.empty()) {
      const auto children = choices.back().children();
      choices.pop_back();
      if (std::ranges::any_of(children, [&](Formula child) { return seen.contains(!child); })) continue;
      const auto chosen = std::ranges::find_if(children, [&](Formula child) { return holds(!child); });
      if (chosen == children.end()) throw std::logic_error("sip needs a model");
      todo.push_back(!*chosen);
    }
    const Formula part = todo.back();
    todo.pop_back();
    if (!seen.insert(part).second) continue;
    const auto children = part.children();
    if (part.is_literal())
      cube.push_back(part);
    else if (part.is_or())
      choices.push_back(part);
    else if (part.is_and())
      todo.insert(todo.end(), children.begin(), children.end());
    else if (holds(children[0]))
      todo.insert(todo.end(), {children[0], children[1] ^ part.negated()});
    else
      todo.insert(todo.end(), {!children[0], children[2] ^ part.negated()});
  }
  return cube;
}

} // namespace

Cube without_disequalities(const Context &context, Cube cube, const Valuation &model) {
  const Evaluator value(std::cref(model));
  for (Formula &literal : cube)
    if (literal.kind() == Kind::equal && literal.negated())
      literal = context.terms.lt(literal.linear() * -value(literal.linear()).sign(), 0);
  std::erase(cube, Formula());
  std::sort(cube.begin(), cube.end());
  cube.erase(std::unique(cube.begin(), cube.end()), cube.end());
  return cube;
}

Cube sip(const Context &context, Formula formula, const Valuation &model) {
  Evaluator holds(std::cref(model));
  HashSet<Formula> seen;
  Cube cube = context.options.sip == SolverOptions::sip_choice::all ? all_true_literals(formula, holds, seen)
                                                                    : one_branch(formula, holds, seen);
  context.budget.spend(20 * seen.size());
  return without_disequalities(context, std::move(cube), model);
}

Cube split_equalities(TermStore &terms, const Cube &cube) {
  Cube result;
  for (const Formula literal : cube) {
    if (!literal.is_equality())
      result.push_back(literal);
    else
      result.insert(result.end(), {terms.le(literal.linear(), 0), terms.ge(literal.linear(), 0)});
  }
  return result;
}

} // namespace trawl
