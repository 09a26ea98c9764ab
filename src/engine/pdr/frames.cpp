// Frame k of a location is the conjunction of its living lemmas of level k or more. At all times:
//
//   - a rule leads from its premises' frames k - 1 only into frame k of its head, for each k from 1;
//   - so frame k holds every state with a derivation of height k at most, and it implies frame k + 1;
//   - the lemmas of the level `forever` are inductive together.
//
// Callers add a lemma only at a level at which `find_entry` has found no way into its cube. Everything here keeps the
// three, since a frame only ever gets stronger: a lemma moves up, or dies when a stronger one covers all its levels.
#include "src/engine/pdr/frames.hpp"

#include "solver/project/project.hpp"
#include "solver/term/substitution.hpp"
#include "solver/term/traverse.hpp"

#include <algorithm>

namespace trawl {

namespace {

std::uint64_t signature_of(const Cube &cube) {
  std::uint64_t bits = 0;
  for (const Formula literal : cube) {
    std::size_t hash = literal.hash();
    if (literal.is_inequality()) {
      const std::vector<Monomial> &parts = literal.linear().monomials();
      hash = mix(mix(parts.front().var.hash(), parts.back().var.hash()), literal.negated() ? 1 : 0);
    }
    bits |= std::uint64_t{1} << hash % 64;
  }
  return bits;
}

} // namespace

bool syntactically_implies(const Cube &stronger, const Cube &weaker) {
  return std::ranges::all_of(weaker, [&](Formula goal) {
    if (!goal.is_inequality()) return std::ranges::find(stronger, goal) != stronger.end();
    return std::ranges::any_of(stronger, [&](Formula given) {
      if (given.negated() != goal.negated() || given.kind() != goal.kind()) return false;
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
      if (const Rule &next = rule(RuleId{i}); facts == next.from.empty())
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

// Each instance follows from the lemma, so any choice of indices is sound. Too few only leave an entry that is none.
// The head's own index is among them, since a quantified lemma is mostly inductive cell by cell.
Formula Frames::outside(RuleId id, std::size_t premise, const Cube &cube) {
  constexpr std::size_t most_indices = 10;
  const Formula lemma = !shifted(terms_, terms_.conjunction(cube), premise_step(premise));
  if (!is_quantified(cube)) return lemma;
  std::vector<Linear> &indices = solvers_[static_cast<std::size_t>(id)].indices;
  if (indices.empty()) {
    indices = indices_in(terms_.operations, rule(id).constraint);
    indices.resize(std::min(indices.size(), most_indices));
    indices.emplace_back(any_index_.at(1));
  }
  std::vector<Formula> instances;
  for (const Linear &term : indices) {
    task_.context.budget.spend(100 * cube.size());
    Substitution instance(terms_);
    instance.set(any_index_.at(premise_step(premise)), term);
    instances.push_back(instance(lemma));
  }
  return terms_.conjunction(std::move(instances));
}

// Lemmas that were replaced or moved up stay in a solver until they outnumber the others.
bool Frames::is_bloated(RuleId id) const {
  const RuleSolver &slot = solvers_[static_cast<std::size_t>(id)];
  const std::vector<LocationId> &from = rule(id).from;
  bool changed = false;
  for (std::size_t i = 0; i < from.size(); ++i)
    changed = changed || slot.premises[i].changes_seen < places_[index(from[i])].changes.size();
  if (!changed) return false;
  std::size_t alive = 0;
  for (const LocationId premise : from) alive += std::ranges::count(lemmas(premise), true, &Lemma::alive);
  return slot.assertions > 300 + 3 * alive;
}

// A solver catches up with its premises' lemmas only when it is asked for. A lemma of level k stands under guard k, and
// each guard implies the next, so assuming one guard gives a whole frame. Each premise has its own guards, at its
// step. What a lemma left behind at a lower level, or when it died, still follows from that frame, and does no harm.
Solver &Frames::solver(RuleId id) {
  RuleSolver &slot = solvers_[static_cast<std::size_t>(id)];
  const std::vector<LocationId> &from = rule(id).from;
  const bool anew = !slot.solver || is_bloated(id);
  if (anew) {
    slot = {std::make_unique<Solver>(task_.context), std::vector<RuleSolver::Premise>(from.size())};
    if (task_.options.farkas) slot.solver->record_farkas_sums();
    slot.solver->add(rule(id).constraint);
  }
  for (std::size_t i = 0; i < from.size(); ++i) {
    RuleSolver::Premise &own = slot.premises[i];
    const Step step = premise_step(i);
    const auto assert_lemma = [&](const Lemma &lemma) {
      if (!lemma.alive) return;
      ++slot.assertions;
      const Formula formula = lemma.quantified ? outside(id, i, lemma.cube) : lemma.formula;
      const Step offset = lemma.quantified ? 0 : step;
      if (lemma.level == forever) return slot.solver->add(formula, offset);
      for (; own.guards < lemma.level; ++own.guards)
        slot.solver->add_guarded(guard(own.guards).at(step), in_frame(i, own.guards + 1));
      slot.solver->add_guarded(guard(lemma.level).at(step), formula, offset);
    };
    const Place &source = places_[index(from[i])];
    if (anew) {
      std::ranges::for_each(source.lemmas, assert_lemma);
      own.changes_seen = source.changes.size();
    }
    for (; own.changes_seen < source.changes.size(); ++own.changes_seen)
      assert_lemma(source.lemmas[source.changes[own.changes_seen]]);
  }
  return *slot.solver;
}

// The variable for a longer list implies the last one or a new cube, so each cube is encoded once.
Formula Frames::in_any(RuleId id, std::size_t premise, const std::vector<Formula> &cubes) {
  Solver &search = solver(id);
  RuleSolver::Premise &own = solvers_[static_cast<std::size_t>(id)].premises[premise];
  if (own.cubes_seen == cubes.size()) return own.any_cube;
  std::vector<Formula> cases{own.any_cube};
  for (; own.cubes_seen < cubes.size(); ++own.cubes_seen)
    cases.push_back(shifted(terms_, cubes[own.cubes_seen], premise_step(premise)));
  own.any_cube = terms_.variable(terms_.fresh(Sort::boolean));
  search.add_guarded(own.any_cube.var(), terms_.disjunction(std::move(cases)));
  return own.any_cube;
}

// A premise at the same location may be assumed outside the cube: the lowest derivation that enters the cube has no
// premise in it (relative induction; Bradley, VMCAI 2011). That stays right for the core. Its cube is larger, so to be
// outside it is the stronger assumption. A literal is needed if the core of any rule has it.
std::optional<RuleId> Frames::find_entry(std::optional<LocationId> location, const Cube &cube, Level level,
                                         Cube *core) {
  std::vector<Formula> assumptions;
  std::vector<bool> needed(cube.size());
  for (const RuleId id : entering(location)) {
    const std::vector<LocationId> &from = rule(id).from;
    // Frame 0 is empty, so only facts enter at level 1.
    if (std::ranges::any_of(from, [&](LocationId premise) { return places_[index(premise)].empty_until >= level - 1; }))
      continue;
    Solver &search = solver(id);
    assumptions.clear();
    for (std::size_t i = 0; i < from.size(); ++i) {
      assumptions.push_back(in_frame(i, level - 1));
      if (from[i] == location) assumptions.push_back(outside(id, i, cube));
    }
    const std::size_t first = assumptions.size();
    for (const Formula literal : cube) assumptions.push_back(post(literal));
    if (search.satisfiable(assumptions)) return id;
    for (std::size_t i = 0; i < cube.size(); ++i)
      if (std::ranges::find(search.core(), assumptions[first + i]) != search.core().end()) needed[i] = true;
    for (const Formula sum : search.farkas_sums())
      if (sum.linear().monomials().front().var.step() == 1 && !is_quantified(cube))
        sums_.push_back(shifted(terms_, sum, -1));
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
  const std::uint64_t missing = ~signature_of(cube);
  for (const Lemma &lemma : lemmas(location))
    if (lemma.alive && lemma.level > best && (lemma.signature & missing) == 0 &&
        syntactically_implies(cube, lemma.cube))
      best = lemma.level;
  return best;
}

// Another lemma may die only if this one excludes all of its cube, at all of its levels. Then no frame gets weaker.
void Frames::raise(LocationId location, std::size_t lemma, Level level) {
  Place &place = places_[index(location)];
  Lemma &raised = place.lemmas[lemma];
  raised.level = level;
  raised.obstacle.reset();
  place.changes.push_back(lemma);
  if (raised.cube.empty()) place.empty_until = std::max(place.empty_until, level);
  task_.context.budget.spend(2 * place.lemmas.size());
  for (Lemma &other : place.lemmas)
    if (other.alive && &other != &raised && other.level <= level && (raised.signature & ~other.signature) == 0 &&
        syntactically_implies(other.cube, raised.cube))
      other.alive = false;
}

void Frames::add_lemma(LocationId location, Cube cube, Level level) {
  std::vector<Lemma> &all = places_[index(location)].lemmas;
  const Formula formula = !terms_.conjunction(cube);
  const auto same = std::ranges::find(all, formula, &Lemma::formula);
  const std::size_t place = same - all.begin();
  const bool quantified = is_quantified(cube);
  const std::uint64_t signature = signature_of(cube);
  if (same == all.end()) all.push_back({std::move(cube), formula, signature, 0, true, quantified});
  if (all[place].level >= level) return;
  all[place].alive = true;
  raise(location, place, level);
}

void Frames::assume(const Fact &fact) {
  for (const Formula part : conjuncts(fact.formula))
    add_lemma(fact.location, split_equalities(terms_, conjuncts(!part)), forever);
}

// The step that kept a lemma down is still possible, unless a premise's frame has since lost its state. Only lemmas
// that were added or raised can have taken it. A quantified one cannot be evaluated, so it counts as if it had.
bool Frames::still_stands(Lemma &lemma) {
  const std::vector<LocationId> &from = rule(*lemma.obstacle).from;
  for (std::size_t i = 0; i < from.size(); ++i) {
    const Place &source = places_[index(from[i])];
    Evaluator holds([&](Var var) { return lemma.obstacle_state(var.shifted(premise_step(i))); });
    for (std::size_t &checked = lemma.obstacle_checked[i]; checked < source.changes.size(); ++checked) {
      const Lemma &newer = source.lemmas[source.changes[checked]];
      task_.context.budget.spend(3 + 3 * newer.cube.size());
      if (newer.level >= lemma.level && (newer.quantified || std::ranges::all_of(newer.cube, std::ref(holds))))
        return false;
    }
  }
  return true;
}

bool Frames::can_push(LocationId location, std::size_t number) {
  Lemma &lemma = places_[index(location)].lemmas[number];
  if (lemma.obstacle && still_stands(lemma)) return false;
  lemma.obstacle = find_entry(location, lemma.cube, lemma.level + 1);
  if (!lemma.obstacle) return true;
  const Solver &model = *solvers_[static_cast<std::size_t>(*lemma.obstacle)].solver;
  lemma.obstacle_checked.clear();
  for (const LocationId premise : rule(*lemma.obstacle).from) {
    const Step step = premise_step(lemma.obstacle_checked.size());
    for (const Var var : task_.system.arguments(premise))
      lemma.obstacle_state.set(var.at(step), model.value(var.at(step)));
    lemma.obstacle_checked.push_back(places_[index(premise)].changes.size());
  }
  return false;
}

// If no lemma is left at a level, that frame equals the next at every location. The rules lead from it into the next,
// and so into itself: it is inductive, and it consists of the lemmas above.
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

// Houdini (Flanagan and Leino, FME 2001): drop the lemmas that a step from within all the others violates, until none
// does. No guard is assumed, so only the lemmas that hold forever help. Each model drops at least one, so it ends.
std::vector<Fact> Frames::find_inductive(Level top) {
  std::vector<std::vector<Formula>> kept(places_.size());

  for (std::size_t i = 0; i < places_.size(); ++i)
    for (const Lemma &lemma : places_[i].lemmas)
      if (lemma.alive && lemma.level >= top && lemma.level != forever && !lemma.quantified)
        kept[i].push_back(lemma.formula);
  for (bool changed = true; std::exchange(changed, false);)
    for (std::size_t i = 0; i < places_.size(); ++i)
      for (const RuleId id : entering_[i])
        while (!kept[i].empty()) {
          std::vector<Formula> query;
          for (const LocationId premise : rule(id).from)
            query.push_back(shifted(terms_, terms_.conjunction(kept[index(premise)]), premise_step(query.size())));
          std::vector<Formula> after;
          for (const Formula formula : kept[i]) after.push_back(post(formula));
          query.push_back(!terms_.conjunction(std::move(after)));
          if (!solver(id).satisfiable(query)) break;
          Evaluator holds(solver(id).model(1));
          task_.context.budget.spend(30 * kept[i].size());
          std::erase_if(kept[i], [&](Formula formula) { return !holds(formula); });
          changed = true;
        }
  std::vector<Fact> facts;
  for (std::uint32_t i = 0; i < places_.size(); ++i)
    for (const Formula formula : kept[i]) assume(facts.emplace_back(Fact{LocationId{i}, formula}));
  return facts;
}

// An `Invariant` reads its extra variables existentially. A lemma holds for all values of `any_index`, so a location
// with such a lemma is given as the complement of the states that violate some instance.
Safe Frames::proof() const {
  std::vector<Fact> facts;
  std::vector<bool> quantified(places_.size());
  for (std::uint32_t i = 0; i < places_.size(); ++i)
    for (const Lemma &lemma : places_[i].lemmas) {
      if (!lemma.alive || lemma.level != forever) continue;
      facts.push_back({LocationId{i}, lemma.formula});
      if (lemma.quantified) quantified[i] = true;
    }
  Safe plain = safe_by(task_.system, std::move(facts));
  if (std::ranges::count(quantified, true) == 0) return plain;
  return {[plain, quantified](const Context &context) {
    std::vector<Invariant> invariants = plain.invariants(context);
    for (std::size_t i = 0; i < invariants.size(); ++i)
      invariants[i] = {invariants[i].formula ^ quantified[i], quantified[i]};
    return invariants;
  }};
}

} // namespace trawl
