// From proofs about a compact system to proofs about the input.
#include "src/temporal/compact.hpp"

#include <ranges>
#include <stdexcept>

namespace trawl::temporal {

void Compact::pull_back(TermStore &terms, const Move &move, Step step, Substitution &into) const {
  for (const Var var : system_.arguments(move.to)) {
    if (var.is_bool())
      into.set(var.at(step), shifted(terms, move.effect.truths.at(var.at(1)), step));
    else
      into.set(var.at(step),
               terms.operations.renamed(move.effect.value(var.at(1)), [&](Var each) { return each.at(step); }));
  }
}

// A bypassed state gets the invariant, the ranks and the summaries of its successor. So the step from it is level, and
// the step to it does what the whole chain does.
Termination Compact::lifted(const Context &context, Termination proof) const {
  TermStore &terms = context.terms;
  for (const LocationId location : dead_ends_) {
    proof.invariants[index(location)] = Formula();
    proof.ranks[index(location)].clear();
  }
  for (const auto &[location, moves] : std::views::reverse(bypassed_)) {
    Cube invariant;
    std::vector<Case> cases;
    std::map<LocationId, std::vector<Formula>> summaries;
    for (const Move &move : moves) {
      Substitution now(terms), later(terms);
      pull_back(terms, move, 0, now);
      pull_back(terms, move, 1, later);
      const Formula guard = move.effect.guard;
      invariant.push_back(terms.implies(guard, now(proof.invariants[index(move.to)])));
      for (const auto &[region, ranks] : proof.ranks[index(move.to)]) {
        context.budget.spend(200 + 20 * ranks.size());
        Case pulled{terms.conjunction({guard, now(region)}), {}};
        for (const Linear &rank : ranks) pulled.ranks.push_back(now(rank));
        if (!pulled.region.is_false()) cases.push_back(std::move(pulled));
      }
      for (const auto &[from, to, relation] : proof.summaries)
        if (to == move.to) summaries[from].push_back(terms.conjunction({shifted(terms, guard, 1), later(relation)}));
    }
    proof.invariants[index(location)] = terms.conjunction(invariant);
    proof.ranks[index(location)] = std::move(cases);
    for (const auto &[from, ways] : summaries) proof.summaries.push_back({from, location, terms.disjunction(ways)});
  }
  return proof;
}

RecurrentSet Compact::lifted(const Context &context, RecurrentSet set) const {
  Probe probe(context);
  for (Recurrent &part : set) part.distance *= bypassed_.size() + 1;
  for (const auto &[location, moves] : std::views::reverse(bypassed_))
    for (const Move &move : moves) {
      Substitution now(context.terms);
      pull_back(context.terms, move, 0, now);
      for (std::size_t i = 0, count = set.size(); i < count; ++i) {
        if (set[i].location != move.to) continue;
        context.budget.spend(200);
        const Formula states = context.terms.conjunction({move.effect.guard, now(set[i].states)});
        if (probe.possible(states)) set.push_back({location, states, set[i].distance + move.length});
      }
    }
  return set;
}

Stem Compact::lifted(const Context &context, const Stem &stem) const {
  TermStore &terms = context.terms;
  Model start;
  for (std::size_t i = 0; i < stem.start.size(); ++i) start.set(system_.arguments(system_.entry)[i], stem.start[i]);
  Stem result{values_of(input_.arguments(input_.entry), std::cref(start)), {}};
  std::vector<Value> state = result.start;
  Solver solver(context);
  for (const auto &step : stem.steps) {
    const Inference &inference = std::get<Inference>(step);
    const Transition &rule = system_.rules[inference.assertion - 1];
    const std::vector<std::size_t> &path = origins_[inference.assertion - 1];
    std::vector<Value> goal;
    for (const Polynomial &value : inference.values) goal.push_back(value.value());
    const Frame frame(solver, pinned(terms, input_.arguments(rule.from), state));
    Step depth = 0;
    for (const std::size_t i : path) solver.add(input_.rules[i].constraint, depth++);
    solver.add(pinned(terms, system_.arguments(rule.to), goal), depth);
    if (!solver.satisfiable()) throw std::logic_error("a step of a stem has no counterpart in the input");
    depth = 0;
    for (const std::size_t i : path) {
      const LocationId to = input_.rules[i].to;
      state = values_of(input_.arguments(to), solver.model(), ++depth);
      result.steps.emplace_back(Inference{i + 1, static_cast<PredicateId>(to), {state.begin(), state.end()}});
    }
  }
  return result;
}

} // namespace trawl::temporal
