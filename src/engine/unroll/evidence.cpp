#include "src/engine/unroll/evidence.hpp"

#include "solver/term/substitution.hpp"
#include "src/engine/unroll/unrolling.hpp"

#include <algorithm>

namespace trawl {
namespace {

/// No rule reads or constrains a state variable that is no argument of its location, so any one value will do for it.
std::vector<Fact> by_location(TermStore &terms, const SafetyProblem &problem, Formula states) {
  std::vector<Fact> facts;
  for (std::uint32_t i = 0; i < problem.system().locations.size(); ++i) {
    const std::vector<Var> &arguments = problem.system().arguments(LocationId{i});
    const HashSet<Var> kept(arguments.begin(), arguments.end());
    Substitution fix(terms);
    for (const Var var : problem.state)
      if (!kept.contains(var)) fix.assign(var, var == problem.location ? Value(std::int64_t{i}) : Value());
    facts.push_back({LocationId{i}, fix(states)});
  }
  return facts;
}

} // namespace

Formula read_invariants(const Task &task, std::size_t &position) {
  std::vector<Formula> parts;
  for (const Fact &fact : task.board.invariants.read(position)) parts.push_back(task.problem().holds(fact));
  return task.context.terms.conjunction(std::move(parts));
}

std::function<bool(Var)> state_at_step(const SafetyProblem &problem, Step step) {
  return [&problem, step](Var var) { return var.step() == step && problem.is_state(var); };
}

// This is k-induction, with the complement of the states in place of the error states.
Safe safe_by_induction(const Task &task, Formula states) {
  TermStore &terms = task.context.terms;
  SafetyProblem problem = task.problem().reversed();
  std::vector<Fact> facts = by_location(terms, problem, states);
  std::vector<Formula> cases;
  for (const Fact &fact : facts) cases.push_back(!problem.holds(fact));
  const Formula outside = terms.disjunction(std::move(cases));
  std::size_t position = 0;
  const Formula missed = terms.conjunction({problem.init, !outside, read_invariants(task, position)});
  if (Solver(task.context).satisfiable(missed)) throw std::logic_error("an invariant does not exclude a query");
  problem.init = outside;
  Unrolling unrolling(task, problem, Unrolling::Steps::permanent);
  unrolling.adopt_invariants();
  do {
    if (unrolling.reaches_error([] {})) throw std::logic_error("a run leaves an invariant");
    unrolling.extend();
    unrolling.add(problem.step, unrolling.depth() - 1);
    unrolling.add(!outside, unrolling.depth());
  } while (unrolling.solver().satisfiable());
  if (unrolling.depth() > 1) return unrolling.proof();
  position = 0;
  for (const Fact &fact : task.board.invariants.read(position)) facts.push_back(fact);
  return safe_by(task.system, std::move(facts));
}

Waypoints::Id Waypoints::add(Formula states, Step distance, Id next) {
  all_.push_back({states, distance, next});
  return Id{all_.size() - 1};
}

Run Waypoints::run(const Context &context, const SafetyProblem &problem, Id first) const {
  Run states;
  std::vector<Formula> given{problem.init};
  std::map<Step, Solver> solvers;
  const auto go = [&](Step distance, Formula target) -> Solver & {
    const auto [found, is_new] = solvers.try_emplace(distance, context);
    Solver &solver = found->second;
    for (Step step = 0; is_new && step < distance; ++step) solver.add(problem.step, step);
    given.push_back(shifted(context.terms, target, distance));
    if (!solver.satisfiable(given)) throw std::logic_error("a counterexample breaks off");
    for (Step step = 1; step <= distance; ++step) states.emplace_back(problem.read_state(solver.model(step)));
    given.clear();
    for (const Var var : problem.state) given.push_back(context.terms.has_value(var, solver.value(var.at(distance))));
    return solver;
  };
  states.emplace_back(problem.read_state(go(0, at(first).states).model()));
  for (Id id = first; at(id).next != id; id = at(id).next)
    if (at(id).distance > 0) go(at(id).distance, at(at(id).next).states);
  if (problem.direction == Direction::backward) std::reverse(states.begin(), states.end());
  return states;
}

} // namespace trawl
