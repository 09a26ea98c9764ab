#include "src/chc/passes.hpp"

namespace trawl::chc {
namespace {

/// The predicates that edges lead to from the open end, each edge going from its `tail` to its `tip`.
std::vector<bool> connected(const Graph &graph, const std::vector<std::vector<std::size_t>> &leaving, End Edge::*tail,
                            End Edge::*tip) {
  std::vector<bool> seen(graph.nodes.size());
  std::vector<std::size_t> todo;
  for (std::size_t i = 0; i < graph.edges.size(); ++i)
    if (!(graph.edges[i].*tail)) todo.push_back(i);
  while (!todo.empty()) {
    const End next = graph.edges[todo.back()].*tip;
    todo.pop_back();
    if (!next || seen[index(*next)]) continue;
    seen[index(*next)] = true;
    todo.insert(todo.end(), leaving[index(*next)].begin(), leaving[index(*next)].end());
  }
  return seen;
}

} // namespace

bool prune(const Workspace &work) {
  Graph &graph = work.graph;
  const std::size_t before = graph.edges.size();
  work.context.budget.spend(10 * (before + graph.nodes.size()));
  std::erase_if(graph.edges, [](const Edge &edge) { return edge.relation.constraint.is_false(); });
  const Adjacency adjacency(graph);
  const std::vector<bool> reachable = connected(graph, adjacency.outgoing, &Edge::from, &Edge::to);
  const std::vector<bool> useful = connected(graph, adjacency.incoming, &Edge::to, &Edge::from);
  for (std::size_t i = 0; i < graph.nodes.size(); ++i)
    if (!graph.nodes[i].removed && !(reachable[i] && useful[i]))
      graph.remove(static_cast<PredicateId>(i), reachable[i]);
  const auto removed = [&](End end) { return end && graph.node(*end).removed; };
  std::erase_if(graph.edges, [&](const Edge &edge) { return removed(edge.from) || removed(edge.to); });
  return graph.edges.size() != before;
}

} // namespace trawl::chc
