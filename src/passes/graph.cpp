#include "src/passes/graph.hpp"

#include <algorithm>
#include <set>

namespace trawl::passes {
VariablePool::VariablePool(TermStore &terms, const std::vector<Predicate> &predicates) : terms_(terms) {
  std::vector<std::set<Sort>> sorts;
  for (const Predicate &predicate : predicates)
    for (std::size_t i = 0; i < predicate.sorts.size(); ++i) {
      if (i == sorts.size()) sorts.push_back({Sort::integer, Sort::boolean});
      sorts[i].insert(predicate.sorts[i]);
    }
  for (std::size_t i = 0; i < sorts.size(); ++i)
    for (const Sort sort : sorts[i]) last_argument_ = (arguments_[{i, sort}] = terms.fresh(sort)).slot();
}

Var VariablePool::local(std::size_t number, Sort sort) {
  std::vector<Var> &locals = locals_[sort];
  while (locals.size() <= number) locals.push_back(terms_.fresh(sort));
  return locals[number];
}

Var LocalSupply::next(Sort sort) {
  while (true) {
    const Var var = pool_.local(next_[sort]++, sort);
    if (!std::ranges::binary_search(taken_, var)) return var;
  }
}

Graph::Graph(TermStore &terms, const std::vector<Predicate> &predicates) : pool(terms, predicates) {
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

bool Graph::touches_removed(const Edge &edge) const {
  const auto is_removed = [&](PredicateId id) { return node(id).removed; };
  return (edge.to && is_removed(*edge.to)) || std::ranges::any_of(edge.from, is_removed);
}

Adjacency::Adjacency(const Graph &graph) : incoming(graph.nodes.size()), outgoing(graph.nodes.size()) {
  for (std::size_t i = 0; i < graph.edges.size(); ++i) {
    const Edge &edge = graph.edges[i];
    for (const PredicateId premise : edge.from)
      if (auto &list = outgoing[index(premise)]; list.empty() || list.back() != i) list.push_back(i);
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
    if (edge.from.empty() && edge.to) search(*edge.to);
  for (std::size_t i = 0; i < graph.nodes.size(); ++i) search(static_cast<PredicateId>(i));
  std::ranges::reverse(order);
}

Formula as_formula(TermStore &terms, const Effect &effect) {
  std::vector<Formula> parts{effect.constraint};
  for (const auto &[target, source] : effect.copies) parts.push_back(terms.same(target.at(1), source));
  return terms.conjunction(std::move(parts));
}

} // namespace trawl::passes
