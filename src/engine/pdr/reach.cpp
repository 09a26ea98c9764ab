#include "src/engine/pdr/reach.hpp"

#include "solver/project/project.hpp"
#include "solver/term/substitution.hpp"
#include "solver/term/traverse.hpp"

namespace trawl {

// Each new reach fact for the open premise lets the same choice of premises grow, so an obligation gets closer to being
// met or blocked. A reach fact may be deeper than the frames, so a premise is in one or the other.
ReachFacts::Progress ReachFacts::advance(RuleId id, const Cube &cube, Level level) {
  const Context &context = task_.context;
  const std::vector<LocationId> &from = frames_.rule(id).from;
  Solver &solver = frames_.solver(id);
  std::vector<Formula> assumptions;
  for (std::size_t i = 0; i < from.size(); ++i) assumptions.push_back(frames_.in_frame(i, level - 1));
  for (const Formula literal : cube) assumptions.push_back(frames_.post(literal));
  std::vector<bool> reached(from.size());
  bool has_model = true;
  for (std::size_t i = 0; i < from.size(); ++i) {
    const std::vector<Formula> &cubes = places_[index(from[i])].cubes;
    if (cubes.empty()) continue;
    const Formula in_frame = std::exchange(assumptions[i], frames_.in_any(id, i, cubes));
    has_model = reached[i] = solver.satisfiable(assumptions);
    if (!reached[i]) assumptions[i] = in_frame;
  }
  if (!has_model && !solver.satisfiable(assumptions)) throw std::logic_error("a rule has lost its model");

  Progress progress;
  for (std::size_t i = 0; i < from.size(); ++i) {
    const Valuation model = solver.model(premise_step(i));
    std::optional<std::size_t> &fact = progress.facts.emplace_back();
    Cube literals;
    if (reached[i]) {
      const std::vector<Formula> &cubes = places_[index(from[i])].cubes;
      fact = std::ranges::find_if(cubes, Evaluator(std::cref(model))) - cubes.begin();
      context.budget.spend(40 * (*fact + 1));
      literals = conjuncts(cubes.at(*fact));
    } else if (!progress.open) {
      progress.open = i;
    } else {
      for (const Frames::Lemma &lemma : frames_.lemmas(from[i]))
        if (lemma.alive && !lemma.quantified && lemma.level >= level - 1) literals.push_back(lemma.formula);
      literals = sip(context, context.terms.conjunction(std::move(literals)), model);
    }
    for (const Formula literal : literals) progress.others.push_back(shifted(context.terms, literal, premise_step(i)));
  }
  return progress;
}

void ReachFacts::add(RuleId id, const Progress &progress) {
  const Context &context = task_.context;
  const Rule &rule = frames_.rule(id);
  const Solver &solver = frames_.solver(id);
  Cube literals = solver.implicant(rule.constraint);
  literals.insert(literals.end(), progress.others.begin(), progress.others.end());
  const Cube head = mbp(context, literals, solver.model(), [](Var var) { return var.step() == 1; });
  Place &place = places_[index(*rule.to)];
  place.cubes.push_back(shifted(context.terms, context.terms.conjunction(head), -1));
  place.origins.push_back({id, progress.facts});
  ++context.statistics.counter("pdr.reach-facts");
}

std::vector<State> ReachFacts::premises_of(const Origin &origin, const State *state) const {
  const Rule &rule = frames_.rule(origin.rule);
  Solver solver(task_.context, Solver::Input::substitute);
  solver.add(rule.constraint);
  for (std::size_t i = 0; state != nullptr && i < state->values.size(); ++i)
    solver.add(task_.context.terms.has_value(task_.system.arguments(state->location)[i].at(1), state->values[i]));
  for (std::size_t i = 0; i < rule.from.size(); ++i)
    solver.add(places_[index(rule.from[i])].cubes[origin.facts[i].value()], premise_step(i));
  if (!solver.satisfiable()) throw std::logic_error("a state of a reach fact has no derivation");
  std::vector<State> result;
  for (const LocationId premise : rule.from)
    result.push_back(state_at(task_.system, premise, solver.model(premise_step(result.size()))));
  return result;
}

Counterexample ReachFacts::counterexample(RuleId query, const Progress &progress) const {
  struct Visit {
    const Origin *origin;
    std::vector<State> premises;
    Branch branch;
  };
  Counterexample result;
  std::map<State, std::size_t> done;
  const Origin root{query, progress.facts};
  for (std::vector<Visit> stack{{&root, premises_of(root, nullptr), {}}}; !stack.empty();) {
    Visit &visit = stack.back();
    const std::size_t next = visit.branch.premises.size();
    if (next == visit.premises.size()) {
      if (!visit.branch.run.empty()) done.emplace(std::get<State>(visit.branch.run.front()), result.size());
      result.push_back(std::move(visit.branch));
      stack.pop_back();
    } else if (const auto known = done.find(visit.premises[next]); known != done.end()) {
      visit.branch.premises.push_back(known->second);
    } else {
      const State state = visit.premises[next];
      const Origin &origin = places_[index(state.location)].origins[visit.origin->facts[next].value()];
      stack.push_back({&origin, premises_of(origin, &state), {{}, {state}}});
    }
  }
  return result;
}

} // namespace trawl
