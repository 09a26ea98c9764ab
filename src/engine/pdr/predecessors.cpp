#include "src/engine/pdr/predecessors.hpp"

#include "solver/project/implicant.hpp"
#include "solver/project/project.hpp"
#include "solver/term/traverse.hpp"

#include <algorithm>

namespace trawl {
namespace {

/// Whether each case of the formula gives the variable a value that does not depend on itself.
bool defines(Formula formula, Var var, int depth = 0) {
  constexpr int deepest = 12;
  if (formula.kind() == Kind::variable) return formula.var() == var;
  if (formula.is_literal()) return formula.solves(var);
  if (formula.kind() != Kind::ite || depth == deepest) return false;
  const auto free_of_it = [&](Formula part) { return !std::ranges::binary_search(variables(part), var); };
  const auto children = formula.children();
  if (children[1] == !children[2] && children[0].kind() == Kind::variable && children[0].var() == var)
    return free_of_it(children[1]);
  return defines(children[1] ^ formula.negated(), var, depth + 1) &&
         defines(children[2] ^ formula.negated(), var, depth + 1) && free_of_it(children[0]);
}

} // namespace

Predecessors::Predecessors(const Context &context, Formula constraint, const std::vector<Var> &arguments, bool slicing)
    : context_(context), constraint_(constraint), kept_(arguments.begin(), arguments.end()), slicing_(slicing) {
  // On a huge rule, evaluating it for each predecessor costs more than it gains.
  constexpr std::size_t largest = 20000;
  const std::vector<Formula> all = nodes(constraint);
  slicing_ = slicing && all.size() <= largest && std::ranges::count(all, Kind::ite, &Formula::kind) > 0;
}

const Predecessors::Definition &Predecessors::definition(Formula formula) {
  const auto [found, is_new] = definitions_.try_emplace(formula);
  Definition &entry = found->second;
  if (!is_new) return entry;
  entry.mentioned = variables(formula);
  context_.budget.spend(20 * entry.mentioned.size());
  for (const Var var : entry.mentioned)
    if (!kept_.contains(var) && defines(formula, var)) entry.defined.push_back(var);
  return entry;
}

Cube Predecessors::sliced_implicant(const Cube &target, const Valuation &model) {
  struct Guide : ModelGuide {
    Guide(const Valuation &model, Predecessors &owner) : ModelGuide(model), owner(owner) {}
    bool keeps_whole(Formula ite) const { return !owner.definition(ite).defined.empty(); }
    Predecessors &owner;
  } guide(model, *this);
  std::vector<Formula> parts = walk_implicant(constraint_, guide);
  context_.budget.spend(25 * guide.seen.size());

  HashMap<Var, std::size_t> mentions;
  for (const Formula literal : target) for_each_var(literal, [&](Var var) { ++mentions[var]; });
  for (const Formula part : parts)
    for (const Var var : definition(part).mentioned) ++mentions[var];
  const auto drop_if_unused = [&](Formula part) {
    const Definition &entry = definition(part);
    if (std::ranges::none_of(entry.defined, [&](Var var) { return mentions[var] == 1; })) return false;
    for (const Var var : entry.mentioned) --mentions[var];
    return true;
  };
  while (std::erase_if(parts, drop_if_unused) > 0) context_.budget.spend(5 * parts.size());
  return sip(context_, context_.terms.conjunction(std::move(parts)), model);
}

Cube Predecessors::of(const Cube &target, const Solver &solver) {
  Cube literals = slicing_ ? sliced_implicant(target, solver.model()) : solver.implicant(constraint_);
  literals.insert(literals.end(), target.begin(), target.end());
  return mbp(context_, literals, solver.model(), [&](Var var) { return kept_.contains(var); });
}

} // namespace trawl
