#include "solver/term/substitution.hpp"
#include "solver/term/traverse.hpp"
#include "src/passes/constraint.hpp"
#include "src/passes/passes.hpp"

#include <algorithm>

namespace trawl::passes {
namespace {

std::vector<Formula> common_conjuncts(const Workspace &work, const std::vector<std::size_t> &edges) {
  if (edges.empty()) return {};
  // Copies hide targets from a constraint, so the candidates come from the edge that has the fewest.
  const auto effect = [&](std::size_t edge) -> const Effect & { return work.graph.edges[edge].effect; };
  const std::size_t first = std::ranges::min(edges, {}, [&](std::size_t edge) { return effect(edge).copies.size(); });
  std::vector<Formula> common = conjuncts(effect(first).constraint);
  std::erase_if(common, [](Formula part) { return !part.is_equation() && part.kind() != Kind::ite; });
  for (const std::size_t edge : edges) {
    if (edge == first || common.empty()) continue;
    std::vector<Formula> parts = conjuncts(effect(edge).constraint);
    parts.emplace_back();
    std::ranges::sort(parts);
    Substitution copied(work.context.terms);
    for (const auto &[target, source] : effect(edge).copies) copied.rename(target.at(1), source);
    work.context.budget.spend(ticks_per_node * (parts.size() + effect(edge).copies.size()));
    std::erase_if(common, [&](Formula part) { return !std::ranges::binary_search(parts, copied(part)); });
  }
  return common;
}

} // namespace

bool substitute_functions(const Workspace &work) {
  constexpr std::size_t most_definitions = 2000;
  const Adjacency adjacency(work.graph);
  std::vector<std::vector<Removal>> removals(work.graph.nodes.size());
  for (std::size_t i = 0; i < removals.size(); ++i) {
    // No definition mentions an argument that a later one defines, so that there is no cycle.
    HashSet<Var> mentioned;
    std::vector<Formula> common = common_conjuncts(work, adjacency.incoming[i]);
    common.resize(std::min(common.size(), most_definitions));
    for (const Formula part : common) {
      std::vector<Var> candidates = defined_by(part);
      std::erase_if(candidates, [&](Var var) { return mentioned.contains(var); });
      if (candidates.empty()) continue;
      const std::vector<Var> vars = variables(part);
      work.context.budget.spend(vars.size() * ticks_per_node);
      if (vars.front().step() != 1) continue;
      mentioned.insert(vars.begin(), vars.end());
      removals[i].push_back({candidates.back().at(0), shifted(work.context.terms, part, -1)});
    }
  }
  return remove_arguments(work, removals);
}

} // namespace trawl::passes
