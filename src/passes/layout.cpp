#include "src/passes/layout.hpp"

#include "solver/term/choices.hpp"
#include "solver/term/substitution.hpp"
#include "solver/term/traverse.hpp"
#include "src/passes/constraint.hpp"

#include <algorithm>
#include <map>

namespace trawl::passes {
namespace {

/// The copies of a effect, and the pairs of a target and a source that differ by a constant in any of its atoms.
std::vector<Copy> related(const Effect &effect, const VariablePool &pool) {
  std::vector<Copy> result = effect.copies;
  for (const Formula node : nodes(effect.constraint)) {
    auto pair = equated_variables(node);
    if (node.is_equation() && node.applied() == nullptr && node.linear().monomials().size() == 2 &&
        node.linear().monomials()[1].var.sort() == node.linear().sort())
      pair = {node.linear().monomials()[0].var, node.linear().monomials()[1].var};
    if (!pair) continue;
    const auto [source, target] = std::minmax(pair->first, pair->second);
    if (pool.is_source(source) && target.step() == 1) result.push_back({target.at(0), source});
  }
  return result;
}

class Planner {
public:
  explicit Planner(const Workspace &work)
      : work_(work), graph_(work.graph), adjacency_(graph_), slots_(graph_.nodes.size()) {}

  Layout run(const std::vector<Predicate> &predicates) && {
    std::vector<LocationId> locations(graph_.nodes.size());
    for (const PredicateId id : DepthFirst(graph_, adjacency_).order) {
      place(id);
      locations[index(id)] = static_cast<LocationId>(result_.predicates.size());
      result_.predicates.push_back(id);
      Location &location = result_.system.locations.emplace_back(Location{predicates[index(id)].name, {}});
      for (const Var argument : graph_.node(id).arguments) location.arguments.push_back(slots_[index(id)].at(argument));
    }
    for (const Edge &edge : graph_.edges) {
      Rule &added = result_.system.rules.emplace_back(Rule{{}, {}, rule(edge)});
      for (const PredicateId premise : edge.from) added.from.push_back(locations[index(premise)]);
      if (edge.to) added.to = locations[index(*edge.to)];
    }
    return std::move(result_);
  }

private:
  /// How often each argument is related to each state variable, at the predicates that are placed already.
  std::vector<std::pair<Copy, std::size_t>> votes(PredicateId id) const {
    std::map<Copy, std::size_t> counts;
    const auto is_placed = [&](PredicateId other) { return !slots_[index(other)].empty(); };
    const auto count = [&](Var own, PredicateId other, Var theirs) {
      work_.context.budget.spend(ticks_per_node);
      ++counts[{own.at(0), slots_[index(other)].at(theirs.at(0))}];
    };
    for (const std::size_t i : adjacency_.incoming[index(id)])
      if (const Edge &edge = graph_.edges[i]; std::ranges::any_of(edge.from, is_placed))
        for (const auto &[target, source] : related(edge.effect, graph_.pool))
          if (is_placed(edge.owner(source))) count(target, edge.owner(source), source);
    for (const std::size_t i : adjacency_.outgoing[index(id)])
      if (const Edge &edge = graph_.edges[i]; edge.to && is_placed(*edge.to))
        for (const auto &[target, source] : related(edge.effect, graph_.pool))
          if (edge.owner(source) == id) count(source, *edge.to, target);
    std::vector<std::pair<Copy, std::size_t>> result(counts.begin(), counts.end());
    std::ranges::stable_sort(result, [](const auto &a, const auto &b) { return a.second > b.second; });
    return result;
  }

  void place(PredicateId id) {
    HashMap<Var, Var> &slots = slots_[index(id)];
    HashSet<Var> taken;
    if (work_.options.share)
      for (const auto &[vote, count] : votes(id))
        if (!slots.contains(vote.target) && taken.insert(vote.source).second) slots.emplace(vote.target, vote.source);
    const GraphNode &node = graph_.node(id);
    const std::vector<Var> &state = result_.system.state;
    std::map<Sort, std::size_t> next;
    for (const Var argument : node.arguments) {
      if (slots.contains(argument)) continue;
      std::size_t &free = next[argument.sort()];
      while (free < state.size() && (state[free].sort() != argument.sort() || taken.contains(state[free]))) ++free;
      if (free == state.size()) add_state_variable(node, argument);
      slots.emplace(argument, state[free++]);
    }
  }

  void add_state_variable(const GraphNode &node, Var argument) {
    const std::size_t position = std::ranges::lower_bound(node.parameters, argument) - node.parameters.begin();
    std::string name = position < node.names.size() && !node.names[position].empty() ? node.names[position] : "x";
    while (!names_.insert(name).second) name += "_" + std::to_string(result_.system.state.size());
    result_.system.state.push_back(work_.context.terms.fresh(argument.sort(), name));
  }

  Formula rule(const Edge &edge) const {
    const auto rename = [&](Var var) {
      work_.context.budget.spend(ticks_per_node);
      if (graph_.pool.is_local(var)) return var;
      return slots_[index(var.step() == 1 ? *edge.to : edge.owner(var))].at(var.at(0)).at(var.step());
    };
    Formula constraint = edge.effect.constraint;
    if (work_.options.sink)
      constraint = sink_definitions(work_.context, constraint, [&](Var var) { return graph_.pool.is_local(var); });
    Effect effect{renamed(work_.context.terms, constraint, rename), {}};
    for (const auto &[target, source] : edge.effect.copies)
      effect.copies.push_back({rename(target.at(1)).at(0), rename(source)});
    return as_formula(work_.context.terms, effect);
  }

  const Workspace &work_;
  const Graph &graph_;
  Adjacency adjacency_;
  /// For each predicate, the state variable of each argument.
  std::vector<HashMap<Var, Var>> slots_;
  HashSet<std::string> names_;
  Layout result_;
};

} // namespace

Layout lay_out(const Workspace &work, const std::vector<Predicate> &predicates) {
  return Planner(work).run(predicates);
}

} // namespace trawl::passes
