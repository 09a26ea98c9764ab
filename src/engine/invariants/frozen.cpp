#include "src/engine/invariants/frozen.hpp"

#include "solver/term/substitution.hpp"
#include "solver/term/traverse.hpp"

namespace trawl {

std::vector<Fact> frozen_facts(const Context &context, const RuleSystem &system) {
  TermStore &terms = context.terms;
  std::vector<std::vector<const Rule *>> entries(system.locations.size()), loops(system.locations.size());
  for (const Rule &rule : system.rules)
    if (rule.to) (rule.from == std::vector{*rule.to} ? loops : entries)[index(*rule.to)].push_back(&rule);
  std::vector<Fact> facts;
  for (std::uint32_t i = 0; i < entries.size(); ++i) {
    if (entries[i].size() != 1 || !entries[i].front()->from.empty() || loops[i].empty()) continue;
    std::vector<Var> frozen = system.locations[i].arguments;
    for (const Rule *loop : loops[i]) {
      const std::vector<Formula> parts = conjuncts(loop->constraint);
      const HashSet<Formula> stated(parts.begin(), parts.end());
      context.budget.spend(5 * parts.size() + 20 * frozen.size());
      std::erase_if(frozen, [&](Var var) {
        return !stated.contains(terms.same(var, var.at(1))) && !stated.contains(terms.same(var.at(1), var));
      });
    }
    if (frozen.empty()) continue;
    const HashSet<Var> is_frozen(frozen.begin(), frozen.end());
    for (const Formula part : conjuncts(entries[i].front()->constraint)) {
      const std::vector<Var> vars = variables(part);
      context.budget.spend(5 + 5 * vars.size());
      if (std::ranges::all_of(vars, [&](Var var) { return var.step() == 1 && is_frozen.contains(var.at(0)); }))
        facts.push_back({LocationId{i}, shifted(terms, part, -1)});
    }
  }
  return facts;
}

} // namespace trawl
