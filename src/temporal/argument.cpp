#include "src/temporal/argument.hpp"

#include <algorithm>

namespace trawl::temporal {

Argument::Argument(TermStore &terms, const System &system) : terms_(&terms), system_(&system) {
  const std::size_t count = system.locations.size();
  const std::vector<Arc> arcs = arcs_of(system.rules);
  const std::vector<std::size_t> numbers = component_numbers(count, arcs);
  for (std::size_t i = 0; i < count; ++i)
    nodes_.push_back(
        {static_cast<LocationId>(i), {}, Formula::constant(false), {static_cast<std::int64_t>(numbers[i])}});
  for (const std::size_t i : reached_from(count, arcs, {index(system.entry)})) nodes_[i].invariant = Formula();
  for (std::size_t i = 0; i < arcs.size(); ++i) {
    const auto [from, to, fair] = arcs[i];
    if (nodes_[from].invariant.is_false()) continue;
    edges_.push_back({from, to, i, system.rules[i].constraint, Formula::constant(numbers[from] == numbers[to])});
  }
}

Formula Argument::level_steps(const Edge &edge) const {
  return terms_->conjunction({nodes_[edge.from].invariant, edge.constraint, edge.level});
}

std::vector<Arc> Argument::level_arcs() const {
  std::vector<Arc> arcs;
  for (const Edge &edge : edges_)
    if (!edge.level.is_false()) arcs.push_back({edge.from, edge.to});
  return arcs;
}

std::vector<Argument::Component> Argument::components() {
  std::vector<Arc> arcs = level_arcs();
  const std::vector<std::size_t> numbers = component_numbers(nodes_.size(), arcs);
  std::vector<std::size_t> left;
  for (Edge &edge : edges_) {
    if (edge.level.is_false()) continue;
    arcs.push_back({edge.to, edge.from});
    if (numbers[edge.from] == numbers[edge.to]) continue;
    edge.level = Formula::constant(false);
    left.push_back(edge.from);
  }
  for (const std::size_t node : reached_from(nodes_.size(), arcs, left))
    nodes_[node].ranks.emplace_back(static_cast<std::int64_t>(numbers[node]));

  const auto groups = grouped(numbers);
  std::vector<Component> all(groups.size());
  for (std::size_t i = 0; i < edges_.size(); ++i) {
    const Edge &edge = edges_[i];
    if (edge.level.is_false()) continue;
    const std::vector<std::size_t> &members = groups[numbers[edge.from]];
    const auto place = [&](std::size_t node) {
      return static_cast<LocationId>(std::ranges::lower_bound(members, node) - members.begin());
    };
    Component &component = all[numbers[edge.from]];
    component.edges.push_back(i);
    component.steps.rules.push_back(
        {place(edge.from), place(edge.to), level_steps(edge), system_->rules[edge.rule].fair});
  }
  std::vector<Component> result;
  for (std::size_t i = 0; i < all.size(); ++i) {
    if (std::ranges::none_of(all[i].steps.rules, &Transition::fair)) continue;
    all[i].nodes = groups[i];
    for (const std::size_t node : groups[i]) all[i].steps.locations.push_back({"", arguments(node)});
    result.push_back(std::move(all[i]));
  }
  return result;
}

void Argument::add_ranks(Probe &probe, const std::map<std::size_t, Linear> &ranks) {
  for (const auto &[node, rank] : ranks) nodes_[node].ranks.push_back(rank);
  for (Edge &edge : edges_) {
    if (edge.level.is_false() || !ranks.contains(edge.from)) continue;
    const Linear &before = ranks.at(edge.from), after = ranks.at(edge.to).shifted(1);
    const Formula steps = level_steps(edge), bounded = terms_->ge(before, 0), smaller = terms_->le(after, before - 1);
    if (!probe.possible(steps, smaller)) continue;
    // What is known of the steps that stay level is added only where it is a literal.
    const bool is_bounded = probe.implies(steps, bounded);
    if (probe.implies(steps, smaller))
      edge.level = is_bounded ? Formula::constant(false) : terms_->conjunction({edge.level, !bounded});
    else if (is_bounded)
      edge.level = terms_->conjunction({edge.level, !smaller});
  }
}

bool Argument::survives(Probe &probe, Edge &edge, Formula invariant) const {
  const Formula steps = terms_->conjunction({invariant, edge.constraint});
  if (probe.possible(steps, edge.level)) return true;
  return !std::exchange(edge.level, Formula::constant(false)).is_true() && probe.possible(steps);
}

std::size_t Argument::split(Probe &probe, std::size_t node, Formula condition) {
  const std::size_t other = nodes_.size();
  const Formula later = shifted(*terms_, condition, 1);
  std::vector<Edge> edges;
  for (const Edge &edge : edges_) {
    if (edge.from != node && edge.to != node) {
      edges.push_back(edge);
      continue;
    }
    for (const bool leaves_other : {false, true})
      for (const bool enters_other : {false, true}) {
        if ((leaves_other && edge.from != node) || (enters_other && edge.to != node)) continue;
        Edge part{leaves_other ? other : edge.from, enters_other ? other : edge.to, edge.rule,
                  terms_->conjunction({edge.constraint, edge.from == node ? condition ^ leaves_other : Formula(),
                                       edge.to == node ? later ^ enters_other : Formula()}),
                  edge.level};
        if (survives(probe, part, nodes_[edge.from].invariant)) edges.push_back(part);
      }
  }
  edges_ = std::move(edges);
  nodes_.push_back(nodes_[node]);
  for (const std::size_t part : {node, other})
    nodes_[part].region = terms_->conjunction({nodes_[part].region, condition ^ (part == other)});
  return other;
}

void Argument::strengthen(Probe &probe, const std::map<std::size_t, Formula> &invariants) {
  for (const auto &[node, invariant] : invariants) nodes_[node].invariant = invariant;
  std::vector<Edge> edges;
  for (Edge edge : edges_)
    if (!invariants.contains(edge.from) || survives(probe, edge, nodes_[edge.from].invariant)) edges.push_back(edge);
  edges_ = std::move(edges);
}

std::vector<Transition> Argument::level_rules() const {
  std::vector<Transition> rules;
  for (const Edge &edge : edges_) {
    if (edge.level.is_false()) continue;
    rules.push_back(system_->rules[edge.rule]);
    rules.back().constraint = level_steps(edge);
  }
  return rules;
}

Termination Argument::proof() const {
  const std::size_t count = system_->locations.size();
  Termination result{{}, std::vector<std::vector<Case>>(count)};
  std::vector<std::vector<Formula>> parts(count);
  for (const Node &node : nodes_) {
    if (node.invariant.is_false() || node.region.is_false()) continue;
    parts[index(node.location)].push_back(terms_->conjunction({node.region, node.invariant}));
    result.ranks[index(node.location)].push_back({node.region, node.ranks});
  }
  for (std::vector<Case> &cases : result.ranks)
    if (!cases.empty()) cases.back().region = Formula();
  for (const std::vector<Formula> &own : parts) result.invariants.push_back(terms_->disjunction(own));
  result.invariants[index(system_->entry)] = Formula();
  return result;
}

} // namespace trawl::temporal
