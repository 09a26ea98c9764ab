#include "src/chc/graph.hpp"

#include <algorithm>

namespace trawl::chc {
namespace {

std::size_t greatest_arity(const std::vector<Predicate> &predicates) {
  std::size_t result = 0;
  for (const Predicate &predicate : predicates) result = std::max(result, predicate.sorts.size());
  return result;
}

} // namespace

VariablePool::VariablePool(TermStore &terms, std::size_t positions) : terms_(terms) {
  for (std::size_t i = 0; i < positions; ++i)
    for (const Sort sort : {Sort::integer, Sort::boolean}) arguments_.push_back(terms.fresh(sort));
}

Var VariablePool::local(std::size_t number, Sort sort) {
  std::vector<Var> &locals = locals_[static_cast<int>(sort)];
  while (locals.size() <= number) locals.push_back(terms_.fresh(sort));
  return locals[number];
}

Var LocalSupply::next(Sort sort) {
  while (true) {
    const Var var = pool_.local(next_[static_cast<int>(sort)]++, sort);
    if (!std::ranges::binary_search(taken_, var)) return var;
  }
}

Graph::Graph(TermStore &terms, const std::vector<Predicate> &predicates) : pool(terms, greatest_arity(predicates)) {
  for (const Predicate &predicate : predicates) {
    GraphNode &added = nodes.emplace_back();
    for (const Sort sort : predicate.sorts) added.parameters.push_back(pool.argument(added.parameters.size(), sort));
    added.arguments = added.parameters;
  }
}

void Graph::remove(PredicateId id, bool meaning) {
  node(id).removed = true;
  history.changes.emplace_back(Pruned{id, meaning});
}

Adjacency::Adjacency(const Graph &graph) : incoming(graph.nodes.size()), outgoing(graph.nodes.size()) {
  for (std::size_t i = 0; i < graph.edges.size(); ++i) {
    const Edge &edge = graph.edges[i];
    if (edge.from) outgoing[index(*edge.from)].push_back(i);
    if (edge.to) incoming[index(*edge.to)].push_back(i);
  }
}

DepthFirst::DepthFirst(const Graph &graph, const Adjacency &adjacency) : is_loop_head(graph.nodes.size()) {
  enum class Mark : std::uint8_t { unseen, open, closed };
  std::vector<Mark> marks(graph.nodes.size(), Mark::unseen);
  std::vector<std::pair<PredicateId, std::size_t>> stack;
  const auto enter = [&](PredicateId id) {
    if (marks[index(id)] == Mark::open) is_loop_head[index(id)] = true;
    if (marks[index(id)] != Mark::unseen || graph.node(id).removed) return;
    marks[index(id)] = Mark::open;
    stack.emplace_back(id, 0);
  };
  const auto search = [&](PredicateId root) {
    for (enter(root); !stack.empty();) {
      const PredicateId id = stack.back().first;
      const std::size_t next = stack.back().second++;
      if (next == adjacency.outgoing[index(id)].size()) {
        marks[index(id)] = Mark::closed;
        order.push_back(id);
        stack.pop_back();
      } else if (const End to = graph.edges[adjacency.outgoing[index(id)][next]].to) {
        enter(*to);
      }
    }
  };
  for (const Edge &edge : graph.edges)
    if (!edge.from && edge.to) search(*edge.to);
  for (std::size_t i = 0; i < graph.nodes.size(); ++i) search(static_cast<PredicateId>(i));
  std::ranges::reverse(order);
}

Formula as_formula(TermStore &terms, const Relation &relation) {
  std::vector<Formula> parts{relation.constraint};
  for (const auto &[target, source] : relation.copies) parts.push_back(terms.same(target.at(1), source));
  return terms.conjunction(std::move(parts));
}

} // namespace trawl::chc
