// Houdini (Flanagan and Leino, 2001), with guesses that follow the flow of control as an abstract interpreter's do.
#include "src/temporal/invariants.hpp"

#include "solver/term/traverse.hpp"
#include "src/engine/invariants/hull.hpp"
#include "src/temporal/guesses.hpp"

#include <algorithm>
#include <set>

namespace trawl::temporal {
namespace {

class Houdini {
public:
  /// `members` are strongly connected, and in reverse postorder.
  Houdini(const Context &context, Solver &solver, const Argument &argument, const std::vector<std::size_t> &members)
      : context_(context), terms_(context.terms), argument_(argument), edges_(argument.edges()), solver_(solver) {
    for (std::size_t i = 0; i < members.size(); ++i) beliefs_[members[i]].place = i;
    for (std::size_t i = 0; i < edges_.size(); ++i) {
      const auto from = beliefs_.find(edges_[i].from), to = beliefs_.find(edges_[i].to);
      if (from != beliefs_.end()) from->second.leaving.push_back(i);
      if (to == beliefs_.end()) continue;
      to->second.entering.push_back(i);
      if (from != beliefs_.end() && from->second.place >= to->second.place) to->second.is_head = true;
    }
    for (auto &[node, belief] : beliefs_) {
      belief.is_entry = belief.reached = argument.nodes()[node].location == argument.system().entry;
      schedule(belief.entering);
    }
  }

  std::map<std::size_t, Formula> run() {
    while (!todo_.empty()) visit(todo_.extract(todo_.begin()).value().second);
    std::map<std::size_t, Formula> invariants;
    for (const auto &[node, belief] : beliefs_)
      if (!belief.is_entry) invariants[node] = belief.reached ? essence(node) : Formula::constant(false);
    return invariants;
  }

private:
  struct Belief {
    std::size_t place = 0;
    std::vector<std::size_t> entering, leaving;
    bool is_entry = false, is_head = false, reached = false;
    /// The guesses that no step has refuted yet, and all that were ever made.
    Cube literals;
    HashSet<Formula> tried;
    std::optional<Hull> hull;
  };

  void schedule(const std::vector<std::size_t> &edges) {
    for (const std::size_t edge : edges)
      if (const auto to = beliefs_.find(edges_[edge].to); to != beliefs_.end() && !to->second.is_entry)
        todo_.emplace(to->second.place, edge);
  }

  Cube guessed(const Belief &belief) const {
    Cube result = belief.hull ? belief.hull->literals(terms_) : Cube();
    result.insert(result.end(), belief.literals.begin(), belief.literals.end());
    return result;
  }

  Cube known_at(std::size_t node) const {
    Cube result = conjuncts(argument_.nodes()[node].invariant);
    if (const auto found = beliefs_.find(node); found != beliefs_.end()) {
      if (!found->second.reached) return {Formula::constant(false)};
      std::ranges::copy(guessed(found->second), std::back_inserter(result));
    }
    return result;
  }

  static void guess(Belief &belief, const Cube &guesses) {
    for (const Formula literal : guesses)
      if (belief.tried.insert(literal).second) belief.literals.push_back(literal);
  }

  void reach(std::size_t node, Belief &belief, const std::optional<Valuation> &state) {
    constexpr std::size_t most_for_equations = 14, most_for_congruences = 4;
    const std::vector<Var> &arguments = argument_.arguments(node);
    belief.reached = true;
    if (belief.entering.size() == 1 && beliefs_.size() == 1) return;
    guess(belief, guess_signs(terms_, arguments));
    for (const std::size_t edge : belief.leaving)
      for (const Formula atom : guard_atoms(terms_, {edges_[edge].constraint}, arguments)) guess(belief, {atom, !atom});
    std::vector<Var> integers;
    std::ranges::copy_if(arguments, std::back_inserter(integers), &Var::is_integer);
    if (state && !integers.empty() && integers.size() <= most_for_equations)
      belief.hull.emplace(integers, *state, integers.size() <= most_for_congruences);
  }

  void visit(std::size_t number) {
    constexpr std::size_t visits_at_heads = 2, visits_elsewhere = 8;
    const Argument::Edge &edge = edges_[number];
    Belief &belief = beliefs_.at(edge.to);
    const Cube known = known_at(edge.from);
    const Formula premise = terms_.conjunction(merge_bounds(context_, known));
    if (premise.is_false()) return;
    const Frame frame(solver_, terms_.conjunction({premise, edge.constraint}));
    const Answer answer = check_briefly(context_, solver_);
    if (answer == Answer::unsat) return;
    bool changed = !belief.reached;
    if (!belief.reached) reach(edge.to, belief, answer == Answer::sat ? std::optional(solver_.model(1)) : std::nullopt);
    const HashSet<Formula> before(belief.literals.begin(), belief.literals.end());
    if (visits_[number]++ < (belief.is_head ? visits_at_heads : visits_elsewhere))
      guess(belief, guess_image(context_, known, edge.constraint, argument_.arguments(edge.to)));
    changed = weaken(belief, answer, before) || changed;
    // A new guess must hold after the other edges too.
    if (!std::ranges::all_of(belief.literals, [&](Formula each) { return before.contains(each); })) {
      schedule(belief.entering);
      if (edge.from != edge.to) todo_.erase({belief.place, number});
      changed = true;
    }
    if (changed) schedule(belief.leaving);
  }

  /// Drops the guesses that the step in the solver does not establish. Says whether the hull or one of `old` went.
  bool weaken(Belief &belief, Answer answer, const HashSet<Formula> &old) {
    bool changed = false;
    const auto adapt = [&] {
      const Valuation state = solver_.model(1);
      Evaluator holds(std::cref(state));
      std::erase_if(belief.literals, [&](Formula literal) {
        const bool fails = !holds(literal);
        changed = changed || (fails && old.contains(literal));
        return fails;
      });
      if (!belief.hull || std::ranges::all_of(belief.hull->literals(terms_), std::ref(holds))) return;
      belief.hull->add(context_, state);
      changed = true;
    };
    if (answer == Answer::sat) adapt();
    while (answer == Answer::sat) {
      const Frame refuted(solver_, !terms_.conjunction(merge_bounds(context_, guessed(belief))), 1);
      answer = check_briefly(context_, solver_);
      if (answer == Answer::sat) adapt();
    }
    if (answer == Answer::unsat) return changed;
    changed = changed || belief.hull || !belief.literals.empty();
    belief.literals.clear();
    belief.hull.reset();
    return changed;
  }

  /// The invariant without the sums that follow from the rest, each of which would burden the search for ranks.
  Formula essence(std::size_t node) {
    Cube cube = merge_bounds(context_, known_at(node));
    const auto length = [](Formula literal) { return literal.has_term() ? literal.linear().monomials().size() : 0; };
    std::ranges::stable_sort(cube, {}, length);
    const Frame frame(solver_, Formula());
    std::erase_if(cube, [&](Formula literal) {
      const Formula fails = !literal;
      if (length(literal) > 1 && check_briefly(context_, solver_, {&fails, 1}) == Answer::unsat) return true;
      solver_.add(literal);
      return false;
    });
    return terms_.conjunction(cube);
  }

  const Context &context_;
  TermStore &terms_;
  const Argument &argument_;
  const std::vector<Argument::Edge> &edges_;
  Solver &solver_;
  std::map<std::size_t, Belief> beliefs_;
  HashMap<std::size_t, std::size_t> visits_;
  /// Edges, by the places of their targets.
  std::set<std::pair<std::size_t, std::size_t>> todo_;
};

} // namespace

void find_invariants(const Context &context, Argument &argument, std::uint64_t effort) {
  const Stopwatch stopwatch(context.statistics.timer("termination.invariants"));
  const std::size_t count = argument.nodes().size();
  std::vector<Arc> arcs;
  for (const Argument::Edge &edge : argument.edges()) arcs.push_back({edge.from, edge.to, !edge.level.is_false()});
  std::vector<std::size_t> entries;
  for (std::size_t node = 0; node < count; ++node)
    if (argument.nodes()[node].location == argument.system().entry) entries.push_back(node);
  const std::vector<bool> wanted = reaches_fair_cycle(count, arcs);
  const std::vector<std::size_t> numbers = component_numbers(count, arcs);
  std::map<std::size_t, std::vector<std::size_t>, std::greater<>> parts;
  std::map<std::size_t, Formula> unreached;
  for (std::size_t node = 0; node < count; ++node) unreached[node] = Formula::constant(false);
  for (const std::size_t node : reached_from(count, arcs, entries)) {
    unreached.erase(node);
    if (wanted[node]) parts[numbers[node]].push_back(node);
  }
  Probe probe(context);
  Solver solver(context);
  argument.strengthen(probe, unreached);
  for (const auto &part : parts) {
    std::map<std::size_t, Formula> found;
    context.budget.attempt(effort, [&] { found = Houdini(context, solver, argument, part.second).run(); });
    argument.strengthen(probe, found);
  }
}

} // namespace trawl::temporal
