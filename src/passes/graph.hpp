// The form in which clauses are simplified: predicates are nodes, and clauses are edges from their premises.
#pragma once

#include "solver/base/context.hpp"
#include "solver/term/store.hpp"
#include "src/passes/history.hpp"
#include "src/passes/options.hpp"

#include <map>

namespace trawl::passes {

/// The variables of all edges. Predicates share one variable for each position and sort, and edges draw their locals
/// from one list, so that equal constraints are equal formulas.
class VariablePool {
public:
  VariablePool(TermStore &terms, const std::vector<Predicate> &predicates);

  /// They are ordered by position.
  Var argument(std::size_t position, Sort sort) const { return arguments_.at({position, sort}); }
  Var local(std::size_t number, Sort sort);
  /// Also true of variables made after the pool.
  bool is_local(Var var) const { return var.slot() > last_argument_; }
  /// Whether it is an argument of some premise.
  bool is_source(Var var) const { return var.step() <= 0 && !is_local(var); }

private:
  TermStore &terms_;
  HashMap<std::pair<std::size_t, Sort>, Var> arguments_;
  std::uint32_t last_argument_ = 0;
  HashMap<Sort, std::vector<Var>> locals_;
};

/// Hands out the pool's first locals that are not among `taken`, which is sorted.
class LocalSupply {
public:
  explicit LocalSupply(VariablePool &pool, std::vector<Var> taken = {}) : pool_(pool), taken_(std::move(taken)) {}
  Var next(Sort sort);

private:
  VariablePool &pool_;
  std::vector<Var> taken_;
  std::map<Sort, std::size_t> next_;
};

struct GraphNode {
  /// All that the input declares.
  std::vector<Var> parameters;
  /// The input's name for each parameter, where it has one.
  std::vector<std::string> names;
  /// The parameters that are left, in order.
  std::vector<Var> arguments;
  bool removed = false;
};

struct Graph {
  Graph(TermStore &terms, const std::vector<Predicate> &predicates);

  GraphNode &node(PredicateId id) { return nodes[index(id)]; }
  const GraphNode &node(PredicateId id) const { return nodes[index(id)]; }
  /// Takes a predicate out, whose edges the caller removes, and gives it a constant meaning.
  void remove(PredicateId id, bool meaning);

  bool touches_removed(const Edge &edge) const;

  VariablePool pool;
  std::vector<GraphNode> nodes;
  std::vector<Edge> edges;
  History history;
};

/// For each predicate, the indices of its edges, each once.
struct Adjacency {
  explicit Adjacency(const Graph &graph);
  std::vector<std::vector<std::size_t>> incoming, outgoing;
};

/// A depth-first search from the facts, and then from all that is left.
struct DepthFirst {
  DepthFirst(const Graph &graph, const Adjacency &adjacency);
  /// The predicates that are not removed, in reverse postorder.
  std::vector<PredicateId> order;
  /// The targets of back edges, which cut every cycle.
  std::vector<bool> is_loop_head;
};

/// The constraint, with the copies as equalities.
Formula as_formula(TermStore &terms, const Effect &effect);

} // namespace trawl::passes
