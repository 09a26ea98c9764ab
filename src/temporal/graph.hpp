// Directed graphs on the numbers from 0.
#pragma once

#include <cstddef>
#include <vector>

namespace trawl::temporal {

struct Arc {
  std::size_t from, to;
  bool fair = true;
  friend auto operator<=>(const Arc &, const Arc &) = default;
};

/// For each node, the number of its strongly connected component. No arc leads to a higher number.
std::vector<std::size_t> component_numbers(std::size_t nodes, const std::vector<Arc> &arcs);
/// The nodes with each number.
std::vector<std::vector<std::size_t>> grouped(const std::vector<std::size_t> &numbers);
/// The nodes that the sources reach, in reverse postorder: an arc leads backwards only if it closes a cycle.
std::vector<std::size_t> reached_from(std::size_t nodes, const std::vector<Arc> &arcs,
                                      const std::vector<std::size_t> &sources);
/// For each node, whether it reaches a cycle with a fair arc.
std::vector<bool> reaches_fair_cycle(std::size_t nodes, const std::vector<Arc> &arcs);
/// Few nodes, such that each cycle with a fair arc has one that leaves one of them.
std::vector<std::size_t> cut_points(std::size_t nodes, std::vector<Arc> arcs);

} // namespace trawl::temporal
