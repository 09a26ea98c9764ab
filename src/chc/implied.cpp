// Transition systems from synchronous languages state their equations twice: of the next state, and again of the
// current one. The second copy makes every wire look like a register.
#include "solver/solver.hpp"
#include "solver/term/traverse.hpp"
#include "src/chc/constraint.hpp"
#include "src/chc/passes.hpp"

#include <algorithm>

namespace trawl::chc {
namespace {

class GuardDropper {
public:
  GuardDropper(const Workspace &work, const std::vector<std::size_t> &outgoing) : work_(work), outgoing_(outgoing) {
    const auto is_source = [&](Var var) { return work.graph.pool.is_source(var); };
    for (const std::size_t i : outgoing) {
      const Relation &relation = work.graph.edges[i].relation;
      for (const Copy &copy : relation.copies) read_.insert(copy.source);
      for (const Formula part : conjuncts(relation.constraint)) {
        std::vector<Var> vars = variables(part);
        work.context.budget.spend(vars.size() * ticks_per_node);
        if (std::ranges::all_of(vars, is_source))
          guards_.emplace_back(part, std::move(vars));
        else
          read_.insert(vars.begin(), vars.end());
      }
    }
    forget_harmless();
  }

  /// Keeps the guards that hold after the edge.
  void filter(const Edge &edge) {
    if (guards_.empty()) return;
    Context context = work_.context;
    context.query_log = nullptr;
    Solver solver(context);
    solver.add(as_formula(context.terms, edge.relation), -1);
    while (!guards_.empty() && solver.satisfiable(!invariant())) {
      Evaluator holds(solver.model());
      std::erase_if(guards_, [&](const Guard &guard) {
        if (holds(guard.first)) return false;
        read_.insert(guard.second.begin(), guard.second.end());
        return true;
      });
      forget_harmless();
    }
  }

  bool drop(PredicateId predicate) const {
    if (guards_.empty()) return false;
    HashSet<Formula> dropped;
    for (const Guard &guard : guards_) dropped.insert(guard.first);
    for (const std::size_t i : outgoing_) {
      Formula &constraint = work_.graph.edges[i].relation.constraint;
      std::vector<Formula> parts = conjuncts(constraint);
      std::erase_if(parts, [&](Formula part) { return dropped.contains(part); });
      constraint = work_.context.terms.conjunction(std::move(parts));
    }
    work_.graph.history.changes.emplace_back(Restricted{predicate, invariant()});
    return true;
  }

private:
  /// A conjunct over the source's arguments, and its variables.
  using Guard = std::pair<Formula, std::vector<Var>>;

  /// Guards over arguments that are read anyway stay: engines would have to find them again.
  void forget_harmless() {
    std::erase_if(guards_, [&](const Guard &guard) {
      return std::ranges::all_of(guard.second, [&](Var var) { return read_.contains(var); });
    });
  }

  Formula invariant() const {
    std::vector<Formula> parts;
    for (const Guard &guard : guards_) parts.push_back(guard.first);
    return work_.context.terms.conjunction(std::move(parts));
  }

  const Workspace &work_;
  const std::vector<std::size_t> &outgoing_;
  std::vector<Guard> guards_;
  HashSet<Var> read_;
};

} // namespace

bool drop_implied_guards(const Workspace &work) {
  constexpr std::uint64_t effort = 10000000;
  const Graph &graph = work.graph;
  const Adjacency adjacency(graph);
  std::vector<std::pair<PredicateId, GuardDropper>> proved;
  work.context.budget.attempt(effort, [&] {
    for (std::size_t i = 0; i < graph.nodes.size(); ++i) {
      const auto loops = [&](std::size_t edge) { return graph.edges[edge].from == graph.edges[edge].to; };
      if (std::ranges::none_of(adjacency.outgoing[i], loops)) continue;
      GuardDropper dropper(work, adjacency.outgoing[i]);
      for (const std::size_t edge : adjacency.incoming[i]) dropper.filter(graph.edges[edge]);
      proved.emplace_back(static_cast<PredicateId>(i), std::move(dropper));
    }
  });
  // Each proof may rest on guards that go now. That is an induction over the length of runs.
  bool changed = false;
  for (const auto &[predicate, dropper] : proved) changed |= dropper.drop(predicate);
  return changed;
}

} // namespace trawl::chc
