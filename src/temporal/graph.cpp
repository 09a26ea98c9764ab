#include "src/temporal/graph.hpp"

#include <algorithm>
#include <cstdint>
#include <numeric>
#include <utility>

namespace trawl::temporal {
namespace {

using Neighbours = std::vector<std::vector<std::size_t>>;

Neighbours neighbours(std::size_t nodes, const std::vector<Arc> &arcs) {
  Neighbours result(nodes);
  for (const Arc &arc : arcs) result[arc.from].push_back(arc.to);
  return result;
}

std::vector<Arc> reversed(std::vector<Arc> arcs) {
  for (Arc &arc : arcs) std::swap(arc.from, arc.to);
  return arcs;
}

/// Appends the nodes that are newly seen from `root`, in postorder.
void search(const Neighbours &next, std::size_t root, std::vector<bool> &seen, std::vector<std::size_t> &order) {
  if (seen[root]) return;
  seen[root] = true;
  std::vector<std::pair<std::size_t, std::size_t>> stack{{root, 0}};
  while (!stack.empty()) {
    const auto [node, place] = stack.back();
    if (place == next[node].size()) {
      order.push_back(node);
      stack.pop_back();
      continue;
    }
    ++stack.back().second;
    if (const std::size_t target = next[node][place]; !seen[target]) {
      seen[target] = true;
      stack.emplace_back(target, 0);
    }
  }
}

} // namespace

std::vector<std::size_t> reached_from(std::size_t nodes, const std::vector<Arc> &arcs,
                                      const std::vector<std::size_t> &sources) {
  const Neighbours next = neighbours(nodes, arcs);
  std::vector<bool> seen(nodes);
  std::vector<std::size_t> order;
  for (const std::size_t source : sources) search(next, source, seen, order);
  std::ranges::reverse(order);
  return order;
}

// Kosaraju's algorithm, begun on the reversed graph so that sinks come first.
std::vector<std::size_t> component_numbers(std::size_t nodes, const std::vector<Arc> &arcs) {
  std::vector<std::size_t> numbers(nodes);
  std::iota(numbers.begin(), numbers.end(), 0);
  const Neighbours next = neighbours(nodes, arcs);
  std::vector<bool> seen(nodes);
  std::size_t count = 0;
  for (const std::size_t root : reached_from(nodes, reversed(arcs), numbers)) {
    std::vector<std::size_t> members;
    search(next, root, seen, members);
    for (const std::size_t member : members) numbers[member] = count;
    count += members.empty() ? 0 : 1;
  }
  return numbers;
}

std::vector<std::vector<std::size_t>> grouped(const std::vector<std::size_t> &numbers) {
  std::vector<std::vector<std::size_t>> groups;
  for (std::size_t node = 0; node < numbers.size(); ++node) {
    groups.resize(std::max(groups.size(), numbers[node] + 1));
    groups[numbers[node]].push_back(node);
  }
  return groups;
}

std::vector<bool> reaches_fair_cycle(std::size_t nodes, const std::vector<Arc> &arcs) {
  const std::vector<std::size_t> numbers = component_numbers(nodes, arcs);
  std::vector<std::size_t> on_cycles;
  for (const Arc &arc : arcs)
    if (arc.fair && numbers[arc.from] == numbers[arc.to]) on_cycles.push_back(arc.from);
  std::vector<bool> result(nodes);
  for (const std::size_t node : reached_from(nodes, reversed(arcs), on_cycles)) result[node] = true;
  return result;
}

std::vector<std::size_t> cut_points(std::size_t nodes, std::vector<Arc> arcs) {
  std::vector<std::size_t> cuts;
  while (true) {
    const std::vector<std::size_t> numbers = component_numbers(nodes, arcs);
    std::erase_if(arcs, [&](const Arc &arc) { return numbers[arc.from] != numbers[arc.to]; });
    std::vector<std::uint64_t> in(nodes), out(nodes);
    for (const Arc &arc : arcs) {
      // Nothing else can cut a loop on one node.
      in[arc.to] += arc.from == arc.to ? arcs.size() : 1;
      out[arc.from] += arc.fair ? 1 : 0;
    }
    std::size_t best = 0;
    for (std::size_t node = 0; node < nodes; ++node)
      if (in[node] * out[node] > in[best] * out[best]) best = node;
    if (nodes == 0 || out[best] == 0) return cuts;
    cuts.push_back(best);
    std::erase_if(arcs, [&](const Arc &arc) { return arc.fair && arc.from == best; });
  }
}

} // namespace trawl::temporal
