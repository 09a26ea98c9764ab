// Bounded model checking over trees, by stratified inlining (Lal, Qadeer and Lahiri, CAV 2012): with all open nodes
// forbidden, a model is a counterexample, and a core names the nodes of which any counterexample needs one.
#include "solver/solver.hpp"
#include "src/engine/bmc/bmc.hpp"
#include "src/engine/core/tree.hpp"

namespace trawl {
namespace {

class TreeBmc {
public:
  explicit TreeBmc(const Task &task)
      : task_(task), terms_(task.context.terms), encoding_(task.context, task.system), solver_(task.context),
        used_(terms_.fresh(Sort::boolean)), known_(task.system.locations.size()) {
    for (const Rule &rule : task.system.rules) entering_[rule.to].push_back(&rule);
  }

  Verdict run() {
    solver_.add(used(add_node(std::nullopt)));
    for (std::vector<Formula> forbidden{!used(0)}; !solver_.satisfiable(forbidden);) {
      const std::vector<Formula> core = solver_.core();
      if (core.empty()) return proof();
      ++task_.context.statistics.counter("bmc.depth");
      adopt_invariants();
      const HashSet<Formula> expanded(core.begin(), core.end());
      std::erase_if(forbidden, [&](Formula each) { return expanded.contains(each); });
      const auto first_new = static_cast<Step>(nodes_.size());
      for (const Formula each : core) expand(each.var().step());
      for (Step node = first_new; node < std::ssize(nodes_); ++node) forbidden.push_back(!used(node));
      task_.context.budget.spend(10 * forbidden.size());
      task_.say(1, [&] { return std::to_string(nodes_.size()) + " nodes"; });
    }
    return task_.refute(counterexample());
  }

private:
  struct Way {
    Formula taken;
    std::vector<Step> premises;
  };
  struct TreeNode {
    std::optional<LocationId> location;
    std::vector<Way> ways = {};
  };

  Formula used(Step node) const { return terms_.variable(used_.at(node)); }

  Step add_node(std::optional<LocationId> location) {
    const auto node = static_cast<Step>(nodes_.size());
    nodes_.push_back({location});
    if (location && !known_[index(*location)].is_true())
      solver_.add_guarded(used_.at(node), known_[index(*location)], node);
    return node;
  }

  void adopt_invariants() {
    for (const auto &[location, formula] : task_.board.invariants.read(invariants_read_))
      known_[index(location)] = terms_.conjunction({known_[index(location)], formula});
  }

  // Only one rule is taken, so the rules share the nodes of their premises.
  void expand(Step node) {
    std::map<LocationId, std::vector<Step>> children;
    std::vector<Formula> choices;
    for (const Rule *rule : entering_[nodes_[node].location]) {
      Way way{terms_.variable(terms_.fresh(Sort::boolean)), {}};
      std::map<LocationId, std::size_t> count;
      std::vector<Formula> parts{way.taken};
      for (const LocationId premise : rule->from) {
        std::vector<Step> &shared = children[premise];
        if (count[premise] == shared.size()) shared.push_back(add_node(premise));
        parts.push_back(used(way.premises.emplace_back(shared[count[premise]++])));
      }
      parts.push_back(encoding_.instance(*rule, node, way.premises));
      solver_.add_guarded(way.taken.var(), terms_.conjunction(std::move(parts)));
      choices.push_back(way.taken);
      nodes_[node].ways.push_back(std::move(way));
    }
    solver_.add_guarded(used_.at(node), terms_.disjunction(std::move(choices)));
  }

  // Premises have higher numbers than their users.
  Counterexample counterexample() const {
    std::vector<const Way *> taken(nodes_.size());
    Evaluator holds(solver_.model());
    std::vector<Step> order{0};
    for (std::size_t i = 0; i < order.size(); ++i) {
      taken[order[i]] = &*std::ranges::find_if(nodes_[order[i]].ways, std::ref(holds), &Way::taken);
      std::ranges::copy(taken[order[i]]->premises, std::back_inserter(order));
    }
    Counterexample result;
    std::vector<std::size_t> branch_of(nodes_.size());
    for (auto node = order.rbegin(); node != order.rend(); ++node) {
      branch_of[*node] = result.size();
      Branch &branch = result.emplace_back();
      for (const Step premise : taken[*node]->premises) branch.premises.push_back(branch_of[premise]);
      if (const auto location = nodes_[*node].location)
        branch.run.emplace_back(state_at(task_.system, *location, solver_.model(*node)));
    }
    return result;
  }

  /// No tree is a counterexample, even with its open nodes left free. The invariants are another engine's to find.
  Verdict proof() const {
    if (!task_.prover) return Unknown{"there is no counterexample, but no model either"};
    std::size_t from_start = 0;
    return Safe{[prover = task_.prover, &system = task_.system, options = task_.options,
                 known = task_.board.invariants.read(from_start)](const Context &context) {
      Blackboard board;
      board.invariants.append(known);
      return std::get<Safe>(prover({context, system, options, board})).invariants(context);
    }};
  }

  const Task &task_;
  TermStore &terms_;
  TreeEncoding encoding_;
  Solver solver_;
  Var used_;
  std::map<std::optional<LocationId>, std::vector<const Rule *>> entering_;
  std::vector<TreeNode> nodes_;
  std::vector<Formula> known_;
  std::size_t invariants_read_ = 0;
};

} // namespace

Verdict run_tree_bmc(const Task &task) { return TreeBmc(task).run(); }

} // namespace trawl
