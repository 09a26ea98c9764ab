#include "src/witness/complete.hpp"

#include "solver/solver.hpp"
#include "solver/term/substitution.hpp"
#include "solver/term/traverse.hpp"
#include "src/chc/constraint.hpp"

namespace trawl::witness {
namespace {

Formula assigned(const Context &context, Formula formula, const Known &known) {
  return Rewriter(context.terms, [&](Formula atom) {
    context.budget.spend(chc::ticks_per_node);
    if (atom.kind() == Kind::variable) {
      const Integer *value = known(atom.var());
      return value == nullptr ? atom : Formula::constant(!value->is_zero());
    }
    std::vector<Monomial> open;
    Integer constant = atom.linear().constant();
    for (const Monomial &monomial : atom.linear().monomials()) {
      if (const Integer *value = known(monomial.var))
        constant += monomial.coefficient * *value;
      else
        open.push_back(monomial);
    }
    if (open.size() == atom.linear().monomials().size()) return atom;
    return context.terms.like(atom, {std::move(open), std::move(constant)});
  })(formula);
}

/// The values that single conjuncts force.
HashMap<Var, Integer> forced(Formula formula) {
  HashMap<Var, Integer> values;
  for (const Formula part : conjuncts(formula)) {
    if (part.kind() == Kind::variable)
      values.emplace(part.var(), part.negated() ? 0 : 1);
    else if (part.is_equality() && part.linear().monomials().size() == 1)
      values.emplace(part.linear().monomials().front().var, -part.linear().constant());
  }
  return values;
}

} // namespace

std::optional<Model> complete(const Context &context, Formula formula, const Known &known) {
  // Most steps of a program are deterministic, and propagation is far cheaper than a solver.
  constexpr int most_rounds = 8;
  Model model;
  formula = assigned(context, formula, known);
  for (int round = 0; round < most_rounds && formula.kind() != Kind::truth; ++round) {
    HashMap<Var, Integer> values = forced(formula);
    if (values.empty()) values = forced(formula = chc::merge_bounds(context, formula));
    if (values.empty()) break;
    for (const auto &[var, value] : values) model.set(var, value);
    formula = assigned(context, formula, [&](Var var) { return values.contains(var) ? &values.at(var) : nullptr; });
  }
  if (formula.is_false()) return std::nullopt;
  if (formula.is_true()) return model;
  Solver solver(context, Solver::Input::substitute);
  solver.add(formula);
  if (!solver.satisfiable()) return std::nullopt;
  for (const Var var : variables(formula)) model.set(var, solver.value(var));
  return model;
}

} // namespace trawl::witness
