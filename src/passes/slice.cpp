// Arguments whose values do not matter.
#include "solver/term/traverse.hpp"
#include "src/passes/passes.hpp"
#include "src/passes/peel.hpp"

#include <algorithm>

namespace trawl::passes {
namespace {

std::size_t position(const GraphNode &node, Var argument) {
  return std::ranges::lower_bound(node.arguments, argument) - node.arguments.begin();
}

/// The cone of influence. An argument matters if an edge reads it in a conjunct that may fail, or to compute a value
/// that matters.
class Cone {
public:
  explicit Cone(const Workspace &work) : work_(work), graph_(work.graph), adjacency_(graph_) {
    for (const GraphNode &node : graph_.nodes) matters_.emplace_back(node.removed ? 0 : node.arguments.size());
    for (std::size_t i = 0; i < graph_.edges.size(); ++i) split(i);
    while (!todo_.empty()) {
      const auto [edge, var] = todo_.back();
      todo_.pop_back();
      need(edge, var);
    }
  }

  bool apply() {
    std::vector<std::vector<Removal>> removals(graph_.nodes.size());
    for (std::size_t i = 0; i < removals.size(); ++i)
      for (std::size_t k = 0; k < matters_[i].size(); ++k)
        if (!matters_[i][k]) removals[i].push_back({graph_.nodes[i].arguments[k]});
    for (std::size_t i = 0; i < splits_.size(); ++i) {
      const Split &split = splits_[i];
      if (split.unneeded.empty()) continue;
      std::vector<Formula> kept;
      for (const Conjunct &part : split.parts)
        if (!part.chosen || !split.unneeded.contains(*part.chosen)) kept.push_back(part.formula);
      graph_.edges[i].effect.constraint = work_.context.terms.conjunction(std::move(kept));
    }
    return remove_arguments(work_, removals);
  }

private:
  struct Split {
    std::vector<Conjunct> parts;
    /// The parts of each chosen variable, until it is needed.
    HashMap<Var, std::vector<std::size_t>> unneeded;
  };

  void split(std::size_t edge) {
    Split &split = splits_.emplace_back();
    split.parts =
        peel(work_.context, graph_.edges[edge].effect.constraint, [&](Var var) { return !graph_.pool.is_source(var); });
    for (std::size_t i = 0; i < split.parts.size(); ++i) {
      const Conjunct &part = split.parts[i];
      if (part.chosen)
        split.unneeded[*part.chosen].push_back(i);
      else
        read(edge, part);
    }
  }

  void read(std::size_t edge, const Conjunct &part) {
    for (const Var var : part.variables) todo_.emplace_back(edge, var);
  }

  void need(std::size_t edge, Var var) {
    work_.context.budget.spend(5);
    if (graph_.pool.is_source(var)) {
      const PredicateId from = graph_.edges[edge].owner(var);
      auto matters = matters_[index(from)][position(graph_.node(from), var.at(0))];
      if (matters) return;
      matters = true;
      for (const std::size_t incoming : adjacency_.incoming[index(from)]) todo_.emplace_back(incoming, var.at(1));
      return;
    }
    const std::vector<Copy> &copies = graph_.edges[edge].effect.copies;
    const auto copy = std::ranges::lower_bound(copies, var.at(0), {}, &Copy::target);
    if (copy != copies.end() && copy->target.at(1) == var) todo_.emplace_back(edge, copy->source);
    Split &split = splits_[edge];
    if (const auto found = split.unneeded.find(var); found != split.unneeded.end()) {
      for (const std::size_t part : found->second) read(edge, split.parts[part]);
      split.unneeded.erase(found);
    }
  }

  const Workspace &work_;
  Graph &graph_;
  Adjacency adjacency_;
  std::vector<Split> splits_;
  std::vector<std::vector<bool>> matters_;
  /// Variables of edges whose values are needed.
  std::vector<std::pair<std::size_t, Var>> todo_;
};

} // namespace

bool slice(const Workspace &work) { return Cone(work).apply(); }

bool free_inputs(const Workspace &work) {
  Graph &graph = work.graph;
  std::vector<std::vector<bool>> constrained;
  for (const GraphNode &node : graph.nodes) constrained.emplace_back(node.arguments.size(), node.removed);
  for (const Edge &edge : graph.edges) {
    if (!edge.to) continue;
    const auto note = [&](Var var) { constrained[index(*edge.to)][position(graph.node(*edge.to), var)] = true; };
    const std::vector<Var> vars = variables(edge.effect.constraint);
    work.context.budget.spend(10 * (vars.size() + edge.effect.copies.size()));
    for (const Copy &copy : edge.effect.copies) note(copy.target);
    for (const Var var : vars)
      if (var.step() == 1) note(var.at(0));
  }

  std::vector<std::vector<Removal>> removals(graph.nodes.size());
  std::vector<std::vector<Var>> inputs(graph.nodes.size()), remaining(graph.nodes.size());
  for (std::size_t i = 0; i < graph.nodes.size(); ++i) {
    for (std::size_t k = 0; k < constrained[i].size(); ++k)
      (constrained[i][k] ? remaining : inputs)[i].push_back(graph.nodes[i].arguments[k]);
    for (const Var input : inputs[i]) removals[i].push_back({input});
  }
  if (std::ranges::all_of(inputs, [](const auto &each) { return each.empty(); })) return false;
  for (Edge &edge : graph.edges) {
    BeforeInputs before{edge, {}, edge.to ? remaining[index(*edge.to)] : std::vector<Var>()};
    for (const PredicateId premise : edge.from) before.inputs.push_back(inputs[index(premise)]);
    edge.origin = graph.history.add(std::move(before));
  }
  ++graph.history.input_rounds;
  return remove_arguments(work, removals);
}

} // namespace trawl::passes
