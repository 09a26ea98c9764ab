#include "src/engine/samples/bases.hpp"

#include "solver/term/store.hpp"
#include "solver/term/traverse.hpp"

#include <algorithm>
#include <map>

namespace trawl::samples {
namespace {

/// For each array among the state variables that the rules index, those that are a part of all its indices.
std::map<Var, std::vector<Var>> common_summands(const Context &context, const RuleSystem &system) {
  const Operations &operations = context.terms.operations;
  std::map<Var, std::vector<Var>> result;
  for (const Rule &rule : system.rules)
    for (const Var access : applications(rule.constraint)) {
      context.budget.spend(30);
      if (!operations.is(Op::select, access) && !operations.is(Op::store, access)) continue;
      const std::vector<Linear> parts = operations.arguments(access);
      if (!parts[0].is_variable() || std::ranges::count(system.state, parts[0].var().at(0)) == 0) continue;
      std::erase_if(result.try_emplace(parts[0].var().at(0), system.state).first->second, [&](Var var) {
        return !var.is_integer() || !parts[1].coefficient(var.at(std::min(parts[0].var().step(), 0))).is_one();
      });
    }
  return result;
}

/// Whether the rule plainly copies the state variable from its first premise to its head.
bool keeps(TermStore &terms, const Rule &rule, Var var) {
  return std::ranges::count(conjuncts(rule.constraint), terms.same(var, var.at(1))) > 0;
}

} // namespace

HashMap<Var, Var> bases_of(const Context &context, const RuleSystem &system) {
  HashMap<Var, Var> bases;
  HashSet<Var> distinct;
  for (const auto &entry : common_summands(context, system)) {
    const Var array = entry.first;
    const auto base = std::ranges::find_if(entry.second, [&](Var var) {
      const auto has_both = [&](LocationId location) {
        const std::vector<Var> &arguments = system.arguments(location);
        return std::ranges::count(arguments, array) > 0 && std::ranges::count(arguments, var) > 0;
      };
      return std::ranges::all_of(system.rules, [&](const Rule &rule) {
        context.budget.spend(30);
        return rule.from.empty() || !rule.to || !has_both(rule.from[0]) || !has_both(*rule.to) ||
               keeps(context.terms, rule, var);
      });
    });
    if (base == entry.second.end()) continue;
    bases.emplace(array, *base);
    distinct.insert(*base);
  }
  if (distinct.size() < 2) bases.clear();
  return bases;
}

} // namespace trawl::samples
