// Predicate abstraction with refinement, after Grebenshchikov, Lopes, Popeea and Rybalchenko (PLDI 2012): derive
// abstract states until a query fires, and if their tree is spurious, take new predicates from its interpolants.
#include "src/engine/pa/pa.hpp"

#include "solver/interpolate.hpp"
#include "solver/solver.hpp"
#include "solver/term/print.hpp"
#include "solver/term/traverse.hpp"
#include "src/engine/core/tree.hpp"

namespace trawl {
namespace {

/// A rule with its premises, which are abstract states or the nodes of a tree.
struct Use {
  std::size_t rule;
  std::vector<Step> premises;
};

class Abstraction {
public:
  explicit Abstraction(const Task &task)
      : task_(task), context_(task.context), terms_(context_.terms), system_(task.system), encoding_(context_, system_),
        solvers_(system_.rules.size()), places_(system_.locations.size()) {
    for (std::size_t i = 0; i < system_.rules.size(); ++i)
      for (const LocationId premise : system_.rules[i].from)
        if (auto &users = places_[index(premise)].users; users.empty() || users.back() != i) users.push_back(i);
  }

  Verdict run() {
    while (true) {
      for (const auto &[location, formula] : task_.board.invariants.read(invariants_read_))
        places_[index(location)].known = terms_.conjunction({places_[index(location)].known, formula});
      const std::optional<Use> query = saturate();
      if (!query) return proof();
      ++context_.statistics.counter("pa.refinements");
      if (auto counterexample = refine(unfold(*query))) return task_.refute(std::move(*counterexample));
    }
  }

private:
  struct AbstractState {
    /// The predicates that hold in it, sorted.
    Cube predicates;
    Use origin;
    bool subsumed = false;
  };
  struct Place {
    Cube predicates;
    Formula known;
    std::vector<std::size_t> users;
    /// Those whose successors have been derived, and all.
    std::vector<Step> processed, states;
  };

  Formula meaning(LocationId location, Step state) const {
    return terms_.conjunction({places_[index(location)].known, terms_.conjunction(states_[state].predicates)});
  }

  /// Adds the abstract successor, unless an old state covers it. False if the rule is a query, and fires.
  bool apply(const Use &use) {
    const Rule &rule = system_.rules[use.rule];
    std::unique_ptr<Solver> &solver = solvers_[use.rule];
    if (!solver) (solver = std::make_unique<Solver>(context_))->add(rule.constraint);
    std::vector<Formula> given;
    for (std::size_t i = 0; i < rule.from.size(); ++i)
      given.push_back(shifted(terms_, meaning(rule.from[i], use.premises[i]), premise_step(i)));
    if (!solver->satisfiable(given)) return true;
    if (!rule.to) return false;
    Place &place = places_[index(*rule.to)];
    Cube implied = place.predicates;
    given.emplace_back();
    do {
      Evaluator holds(solver->model(1));
      std::erase_if(implied, [&](Formula predicate) { return !holds(predicate); });
      context_.budget.spend(60 * place.predicates.size());
      given.back() = !shifted(terms_, terms_.conjunction(implied), 1);
    } while (solver->satisfiable(given));
    context_.budget.spend(5 * place.states.size());
    for (const Step old : place.states)
      if (!states_[old].subsumed && std::ranges::includes(implied, states_[old].predicates)) return true;
    for (const Step old : place.states)
      if (std::ranges::includes(states_[old].predicates, implied)) states_[old].subsumed = true;
    place.states.push_back(static_cast<Step>(states_.size()));
    states_.push_back({std::move(implied), use});
    return true;
  }

  /// Tries the rule on all processed states from this premise on, among which `newest` must be. False as for `apply`.
  bool combine(Use &use, Step newest) {
    const Rule &rule = system_.rules[use.rule];
    context_.budget.spend(5);
    if (use.premises.size() == rule.from.size()) return std::ranges::count(use.premises, newest) == 0 || apply(use);
    for (const Step state : places_[index(rule.from[use.premises.size()])].processed) {
      if (states_[state].subsumed) continue;
      use.premises.push_back(state);
      if (!combine(use, newest)) return false;
      use.premises.pop_back();
    }
    return true;
  }

  /// Breadth first. Returns a query that fires, if any does.
  std::optional<Use> saturate() {
    states_.clear();
    for (Place &place : places_) place.processed = place.states = {};
    for (std::size_t i = 0; i < system_.rules.size(); ++i)
      if (system_.rules[i].from.empty() && !apply({i, {}})) return Use{i, {}};
    for (Step state = 0; state < std::ssize(states_); ++state) {
      Place &place = places_[index(system_.rules[states_[state].origin.rule].to.value())];
      place.processed.push_back(state);
      for (const std::size_t rule : place.users)
        if (Use use{rule, {}}; !states_[state].subsumed && !combine(use, state)) return use;
    }
    return std::nullopt;
  }

  /// The tree under a query. Premises come after their users.
  std::vector<Use> unfold(const Use &query) const {
    std::vector<Use> tree{query};
    for (std::size_t node = 0; node < tree.size(); ++node)
      for (std::size_t i = 0; i < tree[node].premises.size(); ++i) {
        context_.budget.spend(200);
        tree.push_back(states_[std::exchange(tree[node].premises[i], static_cast<Step>(tree.size()))].origin);
      }
    return tree;
  }

  /// A counterexample if the tree is one. Otherwise each node, from the leaves on, is replaced by an interpolant.
  std::optional<Counterexample> refine(const std::vector<Use> &tree) {
    const auto size = static_cast<Step>(tree.size());
    const auto location = [&](Step node) { return system_.rules[tree[node].rule].to; };
    std::vector<Formula> parts;
    for (Step node = 0; node < size; ++node) {
      std::vector<Formula> own{encoding_.instance(system_.rules[tree[node].rule], node, tree[node].premises)};
      for (const Step premise : tree[node].premises)
        own.push_back(shifted(terms_, places_[index(*location(premise))].known, premise));
      parts.push_back(terms_.conjunction(std::move(own)));
    }
    if (Solver solver(context_); solver.satisfiable(terms_.conjunction(parts))) {
      Counterexample result;
      for (Step node = size; node-- > 0;) {
        Branch &branch = result.emplace_back();
        for (const Step premise : tree[node].premises) branch.premises.push_back(size - 1 - premise);
        if (node > 0) branch.run.emplace_back(state_at(system_, *location(node), solver.model(node)));
      }
      return result;
    }
    bool progress = false;
    for (Step node = size; node-- > 1;) {
      std::vector<Formula> below{std::exchange(parts[node], {})};
      for (const Step premise : tree[node].premises) below.push_back(std::exchange(parts[premise], {}));
      parts[node] =
          interpolate(context_, terms_.conjunction(std::move(below)), terms_.conjunction(parts), [&](Var var) {
            return encoding_.is_argument(var, node);
          }).value();
      for (const Formula part : conjuncts(shifted(terms_, parts[node], -node)))
        progress |= add_predicate(*location(node), part);
    }
    if (!progress) throw std::logic_error("a spurious tree gives no new predicate");
    return std::nullopt;
  }

  bool add_predicate(LocationId location, Formula predicate) {
    Cube &predicates = places_[index(location)].predicates;
    const auto place = std::ranges::lower_bound(predicates, predicate);
    if (place != predicates.end() && *place == predicate) return false;
    predicates.insert(place, predicate);
    task_.say(2, [&] {
      return "predicate of " + system_.locations[index(location)].name + ": " + describe(terms_, predicate);
    });
    return true;
  }

  Safe proof() const {
    std::vector<Fact> facts;
    for (std::uint32_t i = 0; i < places_.size(); ++i) {
      std::vector<Formula> cases;
      for (const Step state : places_[i].states)
        if (!states_[state].subsumed) cases.push_back(terms_.conjunction(states_[state].predicates));
      facts.push_back({LocationId{i}, terms_.conjunction({places_[i].known, terms_.disjunction(std::move(cases))})});
    }
    return safe_by(system_, std::move(facts));
  }

  const Task &task_;
  const Context &context_;
  TermStore &terms_;
  const RuleSystem &system_;
  TreeEncoding encoding_;
  std::vector<std::unique_ptr<Solver>> solvers_;
  std::vector<Place> places_;
  std::vector<AbstractState> states_;
  std::size_t invariants_read_ = 0;
};

} // namespace

Verdict run_predicate_abstraction(const Task &task) { return Abstraction(task).run(); }

} // namespace trawl
