#include "src/chc/layout.hpp"

#include "solver/term/substitution.hpp"
#include "solver/term/traverse.hpp"
#include "src/chc/constraint.hpp"

#include <algorithm>
#include <map>

namespace trawl::chc {
namespace {

/// The copies of a relation, and the pairs of a target and a source that differ by a constant in any of its atoms.
std::vector<Copy> related(const Relation &relation, const VariablePool &pool) {
  std::vector<Copy> result = relation.copies;
  for (const Formula node : nodes(relation.constraint)) {
    auto pair = equated_variables(node);
    if (node.is_equality() && node.linear().monomials().size() == 2)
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
    const auto location = [&](End end) { return end ? std::optional(locations[index(*end)]) : std::nullopt; };
    for (const Edge &edge : graph_.edges)
      result_.system.rules.push_back({location(edge.from), location(edge.to), rule(edge)});
    return std::move(result_);
  }

private:
  /// How often each argument is related to each state variable, at the predicates that are placed already.
  std::vector<std::pair<Copy, std::size_t>> votes(PredicateId id) const {
    std::map<Copy, std::size_t> counts;
    const auto count = [&](const Edge &edge, End other, Var Copy::*own, Var Copy::*theirs) {
      if (!other || slots_[index(*other)].empty()) return;
      for (const Copy &copy : related(edge.relation, graph_.pool)) {
        work_.context.budget.spend(ticks_per_node);
        ++counts[{copy.*own, slots_[index(*other)].at(copy.*theirs)}];
      }
    };
    for (const std::size_t i : adjacency_.incoming[index(id)])
      count(graph_.edges[i], graph_.edges[i].from, &Copy::target, &Copy::source);
    for (const std::size_t i : adjacency_.outgoing[index(id)])
      count(graph_.edges[i], graph_.edges[i].to, &Copy::source, &Copy::target);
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
    std::size_t next[2] = {};
    for (const Var argument : node.arguments) {
      if (slots.contains(argument)) continue;
      std::size_t &free = next[static_cast<int>(argument.sort())];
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
      const End end = var.step() == 0 ? edge.from : edge.to;
      return end && !graph_.pool.is_local(var) ? slots_[index(*end)].at(var.at(0)).at(var.step()) : var;
    };
    Relation relation{renamed(work_.context.terms, edge.relation.constraint, rename), {}};
    for (const auto &[target, source] : edge.relation.copies)
      relation.copies.push_back({rename(target.at(1)).at(0), rename(source)});
    return as_formula(work_.context.terms, relation);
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

} // namespace trawl::chc
