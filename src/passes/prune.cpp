#include "src/passes/passes.hpp"

#include <algorithm>

namespace trawl::passes {
namespace {

/// The predicates that would have a fact if no constraint ever failed.
std::vector<bool> reachable(const Graph &graph, const Adjacency &adjacency) {
  std::vector<bool> seen(graph.nodes.size());
  std::vector<std::size_t> missing, todo;
  for (const Edge &edge : graph.edges) {
    if (edge.from.empty()) todo.push_back(missing.size());
    missing.push_back(edge.from.size());
  }
  while (!todo.empty()) {
    const End next = graph.edges[todo.back()].to;
    todo.pop_back();
    if (!next || seen[index(*next)]) continue;
    seen[index(*next)] = true;
    for (const std::size_t edge : adjacency.outgoing[index(*next)])
      if ((missing[edge] -= std::ranges::count(graph.edges[edge].from, *next)) == 0) todo.push_back(edge);
  }
  return seen;
}

/// The predicates on which a query depends, through edges whose premises are all reachable.
std::vector<bool> useful(const Graph &graph, const Adjacency &adjacency, const std::vector<bool> &reachable) {
  std::vector<bool> seen(graph.nodes.size());
  std::vector<std::size_t> todo;
  for (std::size_t i = 0; i < graph.edges.size(); ++i)
    if (!graph.edges[i].to) todo.push_back(i);
  while (!todo.empty()) {
    const Edge &edge = graph.edges[todo.back()];
    todo.pop_back();
    if (!std::ranges::all_of(edge.from, [&](PredicateId premise) { return reachable[index(premise)]; })) continue;
    for (const PredicateId premise : edge.from) {
      if (!seen[index(premise)]) std::ranges::copy(adjacency.incoming[index(premise)], std::back_inserter(todo));
      seen[index(premise)] = true;
    }
  }
  return seen;
}

} // namespace

bool prune(const Workspace &work) {
  Graph &graph = work.graph;
  const std::size_t before = graph.edges.size();
  work.context.budget.spend(10 * (before + graph.nodes.size()));
  std::erase_if(graph.edges, [](const Edge &edge) { return edge.effect.constraint.is_false(); });
  const Adjacency adjacency(graph);
  const std::vector<bool> has_facts = reachable(graph, adjacency), matters = useful(graph, adjacency, has_facts);
  for (std::size_t i = 0; i < graph.nodes.size(); ++i)
    if (!graph.nodes[i].removed && !matters[i]) graph.remove(static_cast<PredicateId>(i), has_facts[i]);
  std::erase_if(graph.edges, [&](const Edge &edge) { return graph.touches_removed(edge); });
  return graph.edges.size() != before;
}

} // namespace trawl::passes
