// Transition systems from synchronous languages state their equations twice: of the next state, and again of the
// current one. The second copy makes every wire look like a register.
#include "solver/solver.hpp"
#include "solver/term/substitution.hpp"
#include "solver/term/traverse.hpp"
#include "src/passes/constraint.hpp"
#include "src/passes/passes.hpp"

#include <algorithm>

namespace trawl::passes {
namespace {

class GuardDropper {
public:
  GuardDropper(const Workspace &work, PredicateId predicate, const std::vector<std::size_t> &outgoing)
      : work_(work), predicate_(predicate), outgoing_(outgoing) {
    for (const std::size_t i : outgoing) {
      const Edge &edge = work.graph.edges[i];
      const auto read = [&](Var var) {
        if (work.graph.pool.is_source(var) && edge.owner(var) == predicate) read_.insert(var.at(0));
      };
      for (const Copy &copy : edge.effect.copies) read(copy.source);
      for (const Formula part : conjuncts(edge.effect.constraint)) {
        const std::vector<Var> vars = variables(part);
        work.context.budget.spend(vars.size() * ticks_per_node);
        if (const std::optional<Formula> guard = as_guard(edge, part, vars))
          guards_.emplace_back(*guard, variables(*guard));
        else
          std::ranges::for_each(vars, read);
      }
    }
    forget_harmless();
  }

  /// Keeps the guards that hold after the edge.
  void filter(const Edge &edge) {
    if (guards_.empty()) return;
    const Context context = work_.context.plain();
    Solver solver(context);
    solver.add(as_formula(context.terms, edge.effect), -1);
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

  bool drop() const {
    if (guards_.empty()) return false;
    HashSet<Formula> dropped;
    for (const Guard &guard : guards_) dropped.insert(guard.first);
    for (const std::size_t i : outgoing_) {
      Edge &edge = work_.graph.edges[i];
      Formula &constraint = edge.effect.constraint;
      std::vector<Formula> parts = conjuncts(constraint);
      std::erase_if(parts, [&](Formula part) {
        const std::optional<Formula> guard = as_guard(edge, part, variables(part));
        return guard && dropped.contains(*guard);
      });
      constraint = work_.context.terms.conjunction(std::move(parts));
    }
    work_.graph.history.changes.emplace_back(Restricted{predicate_, invariant()});
    return true;
  }

private:
  /// A conjunct over the source's arguments, and its variables.
  using Guard = std::pair<Formula, std::vector<Var>>;

  /// The conjunct at step 0, if it speaks of one premise alone, and that is our predicate.
  std::optional<Formula> as_guard(const Edge &edge, Formula part, const std::vector<Var> &vars) const {
    const Step step = vars.empty() ? 0 : vars.front().step();
    const auto is_ours = [&](Var var) {
      return var.step() == step && work_.graph.pool.is_source(var) && edge.owner(var) == predicate_;
    };
    return std::ranges::all_of(vars, is_ours) ? std::optional(shifted(work_.context.terms, part, -step)) : std::nullopt;
  }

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
  PredicateId predicate_;
  const std::vector<std::size_t> &outgoing_;
  std::vector<Guard> guards_;
  HashSet<Var> read_;
};

} // namespace

bool drop_implied_guards(const Workspace &work) {
  constexpr std::uint64_t effort = 10000000;
  const Graph &graph = work.graph;
  const Adjacency adjacency(graph);
  std::vector<GuardDropper> proved;
  work.context.budget.attempt(effort, [&] {
    for (std::size_t i = 0; i < graph.nodes.size(); ++i) {
      const auto loops = [&](std::size_t edge) { return graph.edges[edge].loops(); };
      if (std::ranges::none_of(adjacency.incoming[i], loops)) continue;
      GuardDropper dropper(work, static_cast<PredicateId>(i), adjacency.outgoing[i]);
      for (const std::size_t edge : adjacency.incoming[i]) dropper.filter(graph.edges[edge]);
      proved.push_back(std::move(dropper));
    }
  });
  // Each proof may rest on guards that go now. That is an induction over the length of runs.
  bool changed = false;
  for (const GuardDropper &dropper : proved) changed |= dropper.drop();
  return changed;
}

} // namespace trawl::passes
