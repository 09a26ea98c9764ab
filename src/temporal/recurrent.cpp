#include "src/temporal/recurrent.hpp"

#include "solver/qe.hpp"
#include "solver/term/traverse.hpp"
#include "src/temporal/horn.hpp"

#include <algorithm>
#include <ranges>
#include <set>

namespace trawl::temporal {
namespace {

/// Looks for a cube whose states all have a step of a loop back into it. Where a literal of the cube is not kept, the
/// loop is cut down to the steps that do not approach its bound: Frohn and Giesl's eventual increase (2019).
class LoopSearch {
public:
  LoopSearch(const Context &context, const System &system, const Transition &loop)
      : context_(context), terms_(context.terms), system_(system), loop_(loop), solver_(context), probe_(context),
        before_(only(system.arguments(loop.from))) {}

  std::optional<Formula> run() {
    constexpr int most_rounds = 6;
    if (!restrict_to(loop_.constraint)) return std::nullopt;
    Cube set;
    for (int round = 0; round < most_rounds && check_briefly(context_, solver_) == Answer::sat; ++round) {
      const Formula steps = terms_.conjunction({steps_, terms_.conjunction(set), later(set)});
      set = cvp(context_, steps, solver_.model(), before_);
      const Formula states = terms_.conjunction(set);
      if (probe_.implies(states, preimage(context_, system_, loop_, states))) return states;
      if (!restrict_to(terms_.conjunction({states, later(set)}))) break;
      for (const Formula literal : split_equalities(terms_, set)) {
        if (!literal.is_inequality()) continue;
        if (probe_.implies(terms_.conjunction({states, steps}), later({literal})) && round > 0) continue;
        if (probe_.implies(terms_.conjunction({states, loop_.constraint}), later({literal}))) continue;
        const Linear excess = literal.excess();
        restrict_to(terms_.le(terms_.operations.renamed(excess, [](Var var) { return var.at(1); }), excess));
      }
    }
    return fixed_points();
  }

private:
  /// Few loops that end can run so often.
  static constexpr Step lookahead = 3;

  Formula later(const Cube &cube) const { return shifted(terms_, terms_.conjunction(cube), 1); }

  /// Only if the loop can still run several times in a row.
  bool restrict_to(Formula condition) {
    Cube copies;
    for (Step step = 0; step < lookahead; ++step) copies.push_back(shifted(terms_, condition, step));
    if (check_briefly(context_, solver_, copies) != Answer::sat) return false;
    solver_.add(terms_.conjunction(copies));
    steps_ = terms_.conjunction({steps_, condition});
    return true;
  }

  std::optional<Formula> fixed_points() const {
    const Formula stays =
        terms_.conjunction({loop_.constraint, unchanged(terms_, system_.arguments(loop_.from), 0, 1)});
    Solver solver(context_);
    solver.add(stays);
    if (check_briefly(context_, solver) != Answer::sat) return std::nullopt;
    return terms_.conjunction(cvp(context_, stays, solver.model(), before_));
  }

  const Context &context_;
  TermStore &terms_;
  const System &system_;
  const Transition &loop_;
  Solver solver_;
  Probe probe_;
  Keep before_;
  Formula steps_;
};

} // namespace

RecurrentSet recurrent_on_cycle(const Context &context, const System &system, std::vector<Transition> cycle) {
  ++context.statistics.counter("termination.cycles");
  std::rotate(cycle.begin(), std::ranges::find_if(cycle, &Transition::fair), cycle.end());
  const Transition loop = chained(context, system, cycle);
  const std::optional<Formula> states = LoopSearch(context, system, loop).run();
  if (!states) return {};
  RecurrentSet set{{loop.from, *states}};
  for (const Transition &rule : cycle | std::views::drop(1) | std::views::reverse)
    set.push_back(
        {rule.from, preimage(context, system, rule, set.back().states), rule.fair ? 0 : set.back().distance + 1});
  return set;
}

RecurrentSet recurrent_within(const Context &context, const System &system, std::vector<Formula> states) {
  constexpr std::size_t most_changes = 8;
  TermStore &terms = context.terms;
  Probe probe(context);
  std::set<std::size_t> todo;
  for (std::size_t i = 0; i < states.size(); ++i)
    if (!states[i].is_false()) todo.insert(i);
  std::vector<std::size_t> changes(states.size());
  for (std::size_t at = SIZE_MAX; !todo.empty();) {
    const auto next = todo.upper_bound(at);
    at = todo.extract(next == todo.end() ? todo.begin() : next).value();
    std::vector<Formula> ways;
    for (const Transition &rule : system.rules)
      if (index(rule.from) == at && rule.fair && !states[index(rule.to)].is_false())
        ways.push_back(preimage(context, system, rule, states[index(rule.to)]));
    const Formula goes_on = terms.disjunction(ways);
    if (probe.implies(states[at], goes_on)) continue;
    if (++changes[at] > most_changes) return {};
    states[at] = qe(context, terms.conjunction({states[at], goes_on}), [](Var) { return true; });
    for (const Transition &rule : system.rules)
      if (index(rule.to) == at && !states[index(rule.from)].is_false()) todo.insert(index(rule.from));
  }
  RecurrentSet set;
  for (std::size_t i = 0; i < states.size(); ++i)
    if (!states[i].is_false()) set.push_back({static_cast<LocationId>(i), states[i]});
  return set;
}

Nontermination lifted(const Task &task, const Stem &stem, const RecurrentSet &set) {
  return {task.compact.lifted(task.context, stem), task.compact.lifted(task.context, set)};
}

Reached reach(const Task &task, const System &system, const std::vector<RecurrentSet> &sets) {
  SafetyQuestion question(task.context, system);
  std::map<std::size_t, const RecurrentSet *> queries;
  for (const RecurrentSet &set : sets)
    for (const Recurrent &part : set)
      queries[question.add(question.reached(part.location, 0), part.states, std::nullopt)] = &set;
  const Answer answer = question.solve(task.settings);
  Reached result;
  if (answer == Answer::sat)
    for (std::size_t i = 0; i < system.locations.size(); ++i)
      result.invariants.push_back(question.meaning(question.reached(static_cast<LocationId>(i), 0)));
  if (answer != Answer::unsat) return result;
  const RecurrentSet &set = *queries.at(std::get<Inference>(question.derivation().back()).assertion);
  if (const Stem stem = question.stem(); !has_repeat(stem.steps)) return {lifted(task, stem, set)};

  // The values that the compact system lacks need closed forms too, which the Horn engines know how to find.
  const RecurrentSet whole = task.compact.lifted(task.context, set);
  SafetyQuestion again(task.context, task.compact.input());
  for (const Recurrent &part : set) again.add(again.reached(part.location, 0), part.states, std::nullopt);
  if (again.solve(task.settings) == Answer::unsat) result.proof = Nontermination{again.stem(), whole};
  return result;
}

} // namespace trawl::temporal
