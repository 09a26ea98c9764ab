#include "src/witness/complete.hpp"

#include "solver/solver.hpp"
#include "solver/term/substitution.hpp"
#include "solver/term/traverse.hpp"
#include "src/passes/constraint.hpp"

namespace trawl::witness {
namespace {

Formula assigned(const Context &context, Formula formula, const Known &known) {
  return Rewriter(context.terms, [&](Formula atom) {
    context.budget.spend(passes::ticks_per_node);
    if (atom.kind() == Kind::variable) {
      const Value *value = known(atom.var());
      return value == nullptr ? atom : Formula::constant(value->truth());
    }
    bool touched = atom.is_real();
    Linear constant;
    Operations &operations = context.terms.operations;
    Linear rest = operations.substituted(
        atom.is_real() ? with_reals(atom.linear(), known) : atom.linear(), [&](Var var) -> const Linear * {
          const Value *value = known(var);
          touched = touched || value != nullptr;
          return value == nullptr ? nullptr : &(constant = operations.constant(var.sort(), *value));
        });
    return touched ? context.terms.like(atom, std::move(rest)) : atom;
  })(formula);
}

/// The values that single conjuncts force.
HashMap<Var, Value> forced(const Operations &operations, Formula formula) {
  HashMap<Var, Value> values;
  for (const Formula part : conjuncts(formula)) {
    if (part.kind() == Kind::variable) values.emplace(part.var(), part.negated() ? 0 : 1);
    if (!part.is_equation() || part.linear().monomials().size() > 2) continue;
    for (const Monomial &side : part.linear().monomials())
      if (const auto value = part.solves(side.var) ? operations.value(part.solution(side.var)) : std::nullopt)
        values.emplace(side.var, *value);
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
    HashMap<Var, Value> values = forced(context.terms.operations, formula);
    if (values.empty()) values = forced(context.terms.operations, formula = passes::merge_bounds(context, formula));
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
