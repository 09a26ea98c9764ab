#include "src/engine/pdr/frames.hpp"

#include "solver/project/project.hpp"
#include "solver/term/substitution.hpp"
#include "solver/term/traverse.hpp"

#include <algorithm>

namespace trawl {

bool syntactically_implies(const Cube &stronger, const Cube &weaker) {
  return std::ranges::all_of(weaker, [&](Formula goal) {
    if (goal.kind() != Kind::less_equal) return std::ranges::find(stronger, goal) != stronger.end();
    return std::ranges::any_of(stronger, [&](Formula given) {
      if (given.negated() != goal.negated() || given.kind() != Kind::less_equal) return false;
      const Linear &a = given.linear(), &b = goal.linear();
      return a.monomials() == b.monomials() &&
             (goal.negated() ? a.constant() <= b.constant() : a.constant() >= b.constant());
    });
  });
}

Frames::Frames(const Task &task)
    : task_(task), terms_(task.context.terms), places_(task.system.locations.size()), entering_(places_.size() + 1),
      solvers_(task.system.rules.size()) {
  // Facts first, since they end the search.
  for (const bool facts : {true, false})
    for (std::uint32_t i = 0; i < solvers_.size(); ++i)
      if (const Rule &next = rule(RuleId{i}); facts == !next.from)
        entering_[next.to ? index(*next.to) : places_.size()].push_back(RuleId{i});
}

Var Frames::guard(Level level) {
  while (guards_.size() <= level) guards_.push_back(terms_.fresh(Sort::boolean));
  return guards_[level];
}

Formula Frames::post(Formula literal) {
  const auto [found, is_new] = posts_.try_emplace(literal);
  if (is_new) found.value() = shifted(terms_, literal, 1);
  return found->second;
}

Solver &Frames::solver(RuleId id) {
  RuleSolver &slot = solvers_[static_cast<std::size_t>(id)];
  const Place *source = rule(id).from ? &places_[index(*rule(id).from)] : nullptr;
  const auto assert_lemma = [&](const Lemma &lemma) {
    if (!lemma.alive) return;
    ++slot.assertions;
    if (lemma.level == forever) return slot.solver->add(lemma.formula);
    for (; slot.guards < lemma.level; ++slot.guards)
      slot.solver->add_guarded(guard(slot.guards), terms_.variable(guard(slot.guards + 1)));
    slot.solver->add_guarded(guard(lemma.level), lemma.formula);
  };
  // Lemmas that were replaced or moved up stay in a solver until they outnumber the others.
  const bool changed = source != nullptr && slot.changes_seen < source->changes.size();
  if (!slot.solver || (changed && slot.assertions > 300 + 3 * static_cast<std::size_t>(std::ranges::count(
                                                                  source->lemmas, true, &Lemma::alive)))) {
    slot = {std::make_unique<Solver>(task_.context)};
    if (task_.options.farkas) slot.solver->record_farkas_sums();
    slot.solver->add(rule(id).constraint);
    if (source == nullptr) return *slot.solver;
    std::ranges::for_each(source->lemmas, assert_lemma);
    slot.changes_seen = source->changes.size();
  }
  for (; source != nullptr && slot.changes_seen < source->changes.size(); ++slot.changes_seen)
    assert_lemma(source->lemmas[source->changes[slot.changes_seen]]);
  return *slot.solver;
}

std::optional<RuleId> Frames::find_entry(std::optional<LocationId> location, const Cube &cube, Level level,
                                         Cube *core) {
  std::vector<Formula> assumptions;
  std::vector<bool> needed(cube.size());
  for (const RuleId id : entering(location)) {
    const auto from = rule(id).from;
    if (from && places_[index(*from)].empty_until >= level - 1) continue;
    assumptions.clear();
    if (from) assumptions.push_back(terms_.variable(guard(level - 1)));
    if (from && from == location) assumptions.push_back(!terms_.conjunction(cube));
    const std::size_t first = assumptions.size();
    for (const Formula literal : cube) assumptions.push_back(post(literal));
    Solver &search = solver(id);
    if (search.satisfiable(assumptions)) return id;
    for (std::size_t i = 0; i < cube.size(); ++i)
      if (std::ranges::find(search.core(), assumptions[first + i]) != search.core().end()) needed[i] = true;
    for (const Formula sum : search.farkas_sums())
      if (sum.linear().monomials().front().var.step() == 1) sums_.push_back(shifted(terms_, sum, -1));
  }
  if (core == nullptr) return std::nullopt;
  Cube result;
  for (std::size_t i = 0; i < cube.size(); ++i)
    if (needed[i]) result.push_back(cube[i]);
  *core = std::move(result);
  return std::nullopt;
}

Level Frames::blocked_until(LocationId location, const Cube &cube) const {
  Level best = 0;
  task_.context.budget.spend(lemmas(location).size() * (1 + cube.size() / 8));
  for (const Lemma &lemma : lemmas(location))
    if (lemma.alive && lemma.level > best && syntactically_implies(cube, lemma.cube)) best = lemma.level;
  return best;
}

void Frames::raise(LocationId location, std::size_t lemma, Level level) {
  Place &place = places_[index(location)];
  Lemma &raised = place.lemmas[lemma];
  raised.level = level;
  raised.obstacle.reset();
  place.changes.push_back(lemma);
  if (raised.cube.empty()) place.empty_until = std::max(place.empty_until, level);
  task_.context.budget.spend(2 * place.lemmas.size());
  for (Lemma &other : place.lemmas)
    if (other.alive && &other != &raised && other.level <= level && syntactically_implies(other.cube, raised.cube))
      other.alive = false;
}

void Frames::add_lemma(LocationId location, Cube cube, Level level) {
  std::vector<Lemma> &all = places_[index(location)].lemmas;
  const Formula formula = !terms_.conjunction(cube);
  const auto same = std::ranges::find(all, formula, &Lemma::formula);
  const std::size_t place = same - all.begin();
  if (same == all.end()) all.push_back({std::move(cube), formula, 0});
  if (all[place].level >= level) return;
  all[place].alive = true;
  raise(location, place, level);
}

void Frames::assume(const Fact &fact) {
  for (const Formula part : conjuncts(fact.formula))
    add_lemma(fact.location, split_equalities(terms_, conjuncts(!part)), forever);
}

bool Frames::can_push(LocationId location, std::size_t number) {
  Lemma &lemma = places_[index(location)].lemmas[number];
  if (lemma.obstacle) {
    const auto from = rule(*lemma.obstacle).from;
    if (!from) return false;
    const Place &source = places_[index(*from)];
    Evaluator holds(std::cref(lemma.obstacle_state));
    bool stands = true;
    for (; stands && lemma.obstacle_checked < source.changes.size(); ++lemma.obstacle_checked) {
      const Lemma &newer = source.lemmas[source.changes[lemma.obstacle_checked]];
      task_.context.budget.spend(3 + 3 * newer.cube.size());
      stands = newer.level < lemma.level || !std::ranges::all_of(newer.cube, std::ref(holds));
    }
    if (stands) return false;
  }
  lemma.obstacle = find_entry(location, lemma.cube, lemma.level + 1);
  if (!lemma.obstacle) return true;
  if (const auto from = rule(*lemma.obstacle).from) {
    const Solver &model = *solvers_[static_cast<std::size_t>(*lemma.obstacle)].solver;
    for (const Var var : task_.system.locations[index(*from)].arguments)
      lemma.obstacle_state.set(var, model.value(var));
    lemma.obstacle_checked = places_[index(*from)].changes.size();
  }
  return false;
}

bool Frames::propagate(Level top) {
  const Stopwatch stopwatch(task_.context.statistics.timer("pdr.propagate"));
  const auto each_lemma = [&](const auto &visit) {
    for (std::uint32_t i = 0; i < places_.size(); ++i) {
      task_.context.budget.spend(1 + places_[i].lemmas.size() / 2);
      for (std::size_t k = 0; k < places_[i].lemmas.size(); ++k)
        if (places_[i].lemmas[k].alive) visit(LocationId{i}, k, places_[i].lemmas[k].level);
    }
  };
  for (Level level = 1; level <= top; ++level) {
    bool stays = false;
    each_lemma([&](LocationId location, std::size_t lemma, Level own) {
      if (own == level && can_push(location, lemma)) raise(location, lemma, level + 1);
    });
    each_lemma([&](LocationId, std::size_t, Level own) { stays = stays || own == level; });
    if (stays) continue;
    each_lemma([&](LocationId location, std::size_t lemma, Level own) {
      if (own > level && own != forever) raise(location, lemma, forever);
    });
    return true;
  }
  sums_.clear();
  return false;
}

std::vector<Fact> Frames::find_inductive(Level top, std::vector<Fact> guesses) {
  std::vector<std::vector<Formula>> kept(places_.size());
  for (const Fact &guess : guesses) kept[index(guess.location)].push_back(guess.formula);
  for (std::size_t i = 0; i < places_.size(); ++i)
    for (const Lemma &lemma : places_[i].lemmas)
      if (lemma.alive && lemma.level >= top && lemma.level != forever) kept[i].push_back(lemma.formula);
  for (bool changed = true; std::exchange(changed, false);)
    for (std::size_t i = 0; i < places_.size(); ++i)
      for (const RuleId id : entering_[i])
        while (!kept[i].empty()) {
          const Formula before = rule(id).from ? terms_.conjunction(kept[index(*rule(id).from)]) : Formula();
          std::vector<Formula> after;
          for (const Formula formula : kept[i]) after.push_back(post(formula));
          if (!solver(id).satisfiable(std::vector{before, !terms_.conjunction(std::move(after))})) break;
          Evaluator holds(solver(id).model(1));
          task_.context.budget.spend(30 * kept[i].size());
          std::erase_if(kept[i], [&](Formula formula) { return !holds(formula); });
          changed = true;
        }
  guesses.clear();
  for (std::uint32_t i = 0; i < places_.size(); ++i)
    for (const Formula formula : kept[i]) assume(guesses.emplace_back(Fact{LocationId{i}, formula}));
  return guesses;
}

std::vector<Fact> Frames::invariants() const {
  std::vector<Fact> result;
  for (std::uint32_t i = 0; i < places_.size(); ++i)
    for (const Lemma &lemma : places_[i].lemmas)
      if (lemma.alive && lemma.level == forever) result.push_back({LocationId{i}, lemma.formula});
  return result;
}

} // namespace trawl
