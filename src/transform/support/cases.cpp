#include "src/transform/support/cases.hpp"

#include "solver/project/project.hpp"
#include "solver/solver.hpp"
#include "solver/term/store.hpp"
#include "solver/term/traverse.hpp"

namespace trawl::transform {
namespace {

/// The variables that some atom uses as no program counter would be used.
HashSet<Var> data_variables(const Context &context, const RuleSystem &system) {
  HashSet<Var> data, set;
  std::vector<std::pair<Var, Var>> copies;
  for (const Rule &rule : system.rules)
    for (const Formula node : nodes(rule.constraint)) {
      context.budget.spend(10);
      if (!node.has_term()) continue;
      const std::vector<Monomial> &parts = node.linear().monomials();
      const bool is_plain = node.applied() == nullptr && node.kind() != Kind::divides && node.kind() != Kind::same;
      if (is_plain && parts.size() == 1) {
        if (node.is_equation() && parts[0].var.step() == 1) set.insert(parts[0].var.at(0));
      } else if (is_plain && node.is_equation() && node.linear() == Linear(parts[0].var) - parts[1].var) {
        copies.emplace_back(parts[1].var.at(0), parts[0].var.at(0));
      } else {
        for_each_var(node, [&](Var var) { data.insert(var.at(0)); });
      }
    }
  for (bool changed = true; std::exchange(changed, false);)
    for (const auto &[target, source] : copies) {
      context.budget.spend(2);
      if (data.contains(source)) changed |= data.insert(target).second;
      if (set.contains(source)) changed |= set.insert(target).second;
    }
  for (const Var var : system.state)
    if (!var.is_bool() && !set.contains(var)) data.insert(var);
  return data;
}

/// Whether the invariant bounds the variable to a few values.
bool is_narrow(Formula invariant, Var var) {
  constexpr std::int64_t widest = 12;
  std::optional<Integer> low, high;
  for (const Formula part : conjuncts(invariant))
    if (part.kind() == Kind::less_equal && part.linear().without_constant() == Linear(var))
      (part.negated() ? low : high) = -part.linear().constant();
  return low && high && *high - *low <= widest;
}

} // namespace

std::vector<Cases> program_counters(const Context &context, const RuleSystem &system,
                                    const std::vector<Formula> &known) {
  const HashSet<Var> data = data_variables(context, system);
  std::vector<Cases> result(system.locations.size());
  for (std::size_t i = 0; i < result.size(); ++i)
    for (const Var var : system.locations[i].arguments)
      if (!data.contains(var) || is_narrow(known[i], var)) result[i].counters.push_back(var);
  return result;
}

std::vector<Cases> loop_phases(const Context &context, const RuleSystem &system) {
  constexpr std::size_t most_conditions = 8;
  constexpr std::int64_t most_residues = 6;
  const HashSet<Var> state(system.state.begin(), system.state.end());
  std::vector<Cases> result(system.locations.size());
  for (const Rule &rule : system.rules) {
    if (rule.from.empty() || rule.from[0] != rule.to) continue;
    std::vector<Formula> &conditions = result[index(*rule.to)].conditions;
    const auto add = [&](Formula atom) {
      if (conditions.size() < most_conditions && std::ranges::count(conditions, atom.positive()) == 0)
        conditions.push_back(atom.positive());
    };
    // A guard may be stated of the next state, and then shows only in a projection.
    Cube atoms = nodes(rule.constraint);
    Solver solver(context);
    if (solver.satisfiable(rule.constraint))
      for (const Formula literal :
           cvp(context, rule.constraint, solver.model(), [&](Var var) { return state.contains(var); }))
        if (literal.is_inequality()) atoms.push_back(literal);
    for (const Formula node : atoms) {
      bool is_guard = node.is_literal() && !node.is_true() && node.applied() == nullptr;
      for_each_var(node, [&](Var var) { is_guard = is_guard && state.contains(var); });
      if (!is_guard) continue;
      add(node);
      if (node.kind() == Kind::divides && node.modulus() <= most_residues)
        for (Integer residue = 1; residue + 1 < node.modulus(); residue += 1)
          add(context.terms.divides(node.modulus(), node.linear() + residue));
    }
  }
  return result;
}

} // namespace trawl::transform
