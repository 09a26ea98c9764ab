// Houdini (Flanagan and Leino), with the candidates made on demand, over predicates with indices (Lahiri and Bryant).
// Where a goal fails, some premise mostly has a row that no sample has, and a new lemma excludes that. If none has, the
// head's row must be allowed too, which ends the lemmas that exclude it.
#include "src/engine/samples/learner.hpp"

#include "solver/term/print.hpp"
#include "solver/term/substitution.hpp"
#include "solver/term/traverse.hpp"

#include <algorithm>

namespace trawl::samples {
namespace {

template <class Item> std::vector<std::vector<Item>> tuples_of(const std::vector<Item> &items, std::size_t length) {
  std::vector<std::vector<Item>> result(1);
  for (; length > 0; --length) {
    std::vector<std::vector<Item>> longer;
    for (const std::vector<Item> &tuple : result)
      for (const Item &item : items) longer.emplace_back(tuple).push_back(item);
    result = std::move(longer);
  }
  return result;
}

} // namespace

Learner::Learner(const Task &task, Roles &roles, Richness richness, std::size_t widest)
    : task_(task), terms_(task.context.terms), roles_(roles), widest_(widest), provers_(task.system.rules.size()) {
  for (std::size_t i = 0; i < richness.indices; ++i) indices_.push_back(terms_.fresh(Sort::integer, "k"));
  for (std::uint32_t i = 0; i < task.system.locations.size(); ++i) {
    Vocabulary vocabulary(task.context, task.system, LocationId{i}, roles, indices_, richness);
    Table table(task.context.budget, vocabulary.costs());
    sites_.push_back({std::move(vocabulary), std::move(table)});
  }
  for (std::size_t rule = 0; rule < task.system.rules.size(); ++rule)
    if (const std::optional<LocationId> to = task.system.rules[rule].to) sites_[index(*to)].incoming.push_back(rule);
}

void Learner::observe(const State &state) {
  constexpr std::size_t most_indices = 14, most_rows = 4000;
  const Site &site = sites_[index(state.location)];
  std::vector<Integer> extent = site.vocabulary.extent(state);
  if (extent.size() > most_indices) extent.erase(extent.begin() + most_indices / 2, extent.end() - most_indices / 2);
  for (const Row &row : site.vocabulary.rows(state, tuples_of(extent, indices_.size())))
    if (site.table.size() < most_rows ||
        std::ranges::any_of(site.alive, [&](LemmaId id) { return lemma(id).pattern.matches(row); }))
      allow(state.location, row);
}

void Learner::allow(LocationId location, const Row &row) {
  Site &site = sites_[index(location)];
  if (!site.table.add(row)) return;
  std::erase_if(site.alive, [&](LemmaId id) {
    if (!lemma(id).pattern.matches(row)) return false;
    lemma(id).is_alive = false;
    ++task_.context.statistics.counter("samples.dropped");
    task_.say(2, [&] { return "drops lemma " + std::to_string(static_cast<std::size_t>(id)); });
    return true;
  });
}

Learner::LemmaId Learner::conjecture(LocationId location, Pattern pattern) {
  const auto id = static_cast<LemmaId>(lemmas_.size());
  Site &site = sites_[index(location)];
  const Formula cube = terms_.conjunction(site.vocabulary.cube(pattern));
  lemmas_.push_back({location, std::move(pattern), cube, terms_.fresh(Sort::boolean)});
  site.alive.push_back(id);
  ++task_.context.statistics.counter("samples.lemmas");
  task_.say(2, [&] {
    return "lemma " + std::to_string(static_cast<std::size_t>(id)) + " of " +
           task_.system.locations[index(location)].name + ": " + describe(terms_, !cube);
  });
  return id;
}

Learner::Prover &Learner::prover_for(std::size_t number) {
  Prover &prover = provers_[number];
  if (prover.solver) return prover;
  const Rule &rule = task_.system.rules[number];
  prover.solver = std::make_unique<Solver>(task_.context);
  prover.solver->add(rule.constraint);
  const auto add_those_of = [&](LocationId location, Step step) {
    for (const Linear &address : sites_[index(location)].vocabulary.addresses()) {
      const std::vector<Var> leaves = terms_.operations.leaves(address);
      if (step == 1 || std::ranges::find_first_of(leaves, indices_) == leaves.end())
        prover.addresses.push_back(terms_.operations.renamed(address, [&](Var var) { return var.at(step); }));
    }
  };
  if (rule.to)
    for (const Var var : indices_) prover.addresses.emplace_back(var.at(1));
  for (Linear address : indices_in(terms_.operations, rule.constraint)) {
    for (const Monomial &part : std::vector(address.monomials()))
      if (part.coefficient.is_one() && !part.var.is_application() && roles_.is_base(part.var.at(0)))
        address -= part.var;
    prover.addresses.push_back(std::move(address));
  }
  for (std::size_t i = 0; i < rule.from.size(); ++i) add_those_of(rule.from[i], premise_step(i));
  if (rule.to) add_those_of(*rule.to, 1);
  if (prover.addresses.empty()) prover.addresses.emplace_back(0);
  return prover;
}

std::optional<Learner::Goal> Learner::open_goal() {
  needed_.clear();
  HashSet<LemmaId> seen;
  const auto is_proved = [&](const Goal &goal) {
    task_.context.budget.spend(6);
    const auto support = supports_.find(goal);
    if (support == supports_.end()) return false;
    if (!std::ranges::all_of(support->second, [&](LemmaId id) { return lemma(id).is_alive; })) return false;
    std::ranges::copy_if(support->second, std::back_inserter(needed_),
                         [&](LemmaId id) { return seen.insert(id).second; });
    return true;
  };
  for (std::size_t rule = 0; rule < provers_.size(); ++rule)
    if (!task_.system.rules[rule].to && !is_proved({rule, std::nullopt})) return Goal{rule, std::nullopt};
  for (std::size_t i = 0; i < needed_.size(); ++i)
    for (const std::size_t rule : sites_[index(lemma(needed_[i]).location)].incoming)
      if (!is_proved({rule, needed_[i]})) return Goal{rule, needed_[i]};
  return std::nullopt;
}

Learner::Status Learner::advance() {
  const std::optional<Goal> goal = open_goal();
  if (!goal) return Status::proved;
  Prover &prover = prover_for(goal->rule);
  // Most lemmas that were tried for other goals only slow this one down. Those that it breaks come back.
  const bool is_new = std::exchange(last_goal_, goal) != goal;
  std::erase_if(prover.lemmas, [&](LemmaId id) { return !lemma(id).is_alive || (is_new && !is_needed(id)); });
  std::vector<Formula> assumptions;
  if (goal->lemma) assumptions = conjuncts(shifted(terms_, lemma(*goal->lemma).cube, 1));
  std::vector<LemmaId> support(prover.lemmas.begin(), prover.lemmas.end());
  // The lemmas that are needed anyway come first, so that cores prefer them.
  std::ranges::stable_partition(support, [&](LemmaId id) { return is_needed(id); });
  if (!refutes(prover, assumptions, support)) return repair(*goal);
  // Each further lemma brings goals of its own, so it is worth a call to do without one.
  for (const LemmaId id : std::vector(support.rbegin(), support.rend())) {
    if (is_needed(id)) break;
    std::vector<LemmaId> fewer;
    std::ranges::copy_if(prover.lemmas, std::back_inserter(fewer), [&](LemmaId each) { return is_needed(each); });
    std::ranges::copy_if(support, std::back_inserter(fewer), [&](LemmaId each) { return !is_needed(each); });
    if (std::erase(fewer, id) > 0 && refutes(prover, assumptions, fewer)) support = std::move(fewer);
  }
  supports_[*goal] = std::move(support);
  return Status::open;
}

bool Learner::refutes(Prover &prover, std::vector<Formula> assumptions, std::vector<LemmaId> &lemmas) {
  const auto guard = [&](LemmaId id) { return terms_.variable(lemma(id).guard); };
  std::ranges::transform(lemmas, std::back_inserter(assumptions), guard);
  if (prover.solver->satisfiable(assumptions)) return false;
  std::erase_if(lemmas, [&](LemmaId id) { return std::ranges::count(prover.solver->core(), guard(id)) == 0; });
  return true;
}

std::vector<Learner::View> Learner::views(std::size_t rule) {
  const Prover &prover = provers_[rule];
  const Evaluator evaluate(prover.solver->model(), &terms_.operations);
  std::vector<Linear> addresses;
  std::vector<Integer> values;
  for (const Linear &address : prover.addresses) {
    task_.context.budget.spend(30);
    if (Integer value = evaluate(address); std::ranges::count(values, value) == 0) {
      addresses.push_back(address);
      values.push_back(std::move(value));
    }
  }
  std::vector<View> result;
  for (const LocationId location : task_.system.rules[rule].from) {
    const State state = state_at(task_.system, location, prover.solver->model(premise_step(result.size())));
    result.push_back({tuples_of(addresses, indices_.size()),
                      sites_[index(location)].vocabulary.rows(state, tuples_of(values, indices_.size()))});
  }
  return result;
}

// Adds an instance of the lemma that the view breaks, if there is one.
bool Learner::instantiate(std::size_t rule, std::size_t premise, const View &view, LemmaId id) {
  const Lemma &own = lemma(id);
  task_.context.budget.spend(1 + view.rows.size() / 4);
  const auto row = std::ranges::find_if(view.rows, [&](const Row &each) { return own.pattern.matches(each); });
  if (row == view.rows.end()) return false;
  const Step step = premise_step(premise);
  Substitution at(terms_);
  for (std::size_t i = 0; i < indices_.size(); ++i)
    at.set(indices_[i].at(step), view.choices[row - view.rows.begin()][i]);
  task_.context.budget.spend(300);
  ++task_.context.statistics.counter("samples.instances");
  provers_[rule].solver->add_guarded(own.guard, !at(shifted(terms_, own.cube, step)));
  provers_[rule].lemmas.insert(id);
  return true;
}

Learner::Status Learner::repair(const Goal &goal) {
  const Rule &rule = task_.system.rules[goal.rule];
  const std::vector<View> premises = views(goal.rule);
  bool has_instance = false;
  const auto add_instances = [&](const auto &is_wanted) {
    for (std::size_t i = 0; i < premises.size(); ++i)
      for (const LemmaId id : sites_[index(rule.from[i])].alive)
        if (is_wanted(id)) has_instance = instantiate(goal.rule, i, premises[i], id) || has_instance;
  };
  add_instances([&](LemmaId id) { return is_needed(id); });
  if (!has_instance) add_instances([&](LemmaId id) { return !is_needed(id); });
  if (has_instance) return Status::open;
  if (is_pruning_) return Status::failed;
  for (std::size_t i = 0; i < premises.size(); ++i)
    if (std::optional<Pattern> pattern = sites_[index(rule.from[i])].table.separate(premises[i].rows, widest_)) {
      instantiate(goal.rule, i, premises[i], conjecture(rule.from[i], std::move(*pattern)));
      return Status::open;
    }
  if (!rule.to) return Status::failed;
  const Valuation head = provers_[goal.rule].solver->model(1);
  Point point;
  for (const Var var : indices_) point.push_back(head(var).integer());
  ++task_.context.statistics.counter("samples.allowed");
  allow(*rule.to, sites_[index(*rule.to)].vocabulary.rows(state_at(task_.system, *rule.to, head), {point})[0]);
  return Status::open;
}

void Learner::keep_only(const std::vector<LemmaId> &kept) {
  for (Lemma &each : lemmas_) each.is_alive = false;
  for (Site &site : sites_) site.alive.clear();
  for (const LemmaId id : kept) {
    lemma(id).is_alive = true;
    sites_[index(lemma(id).location)].alive.push_back(id);
  }
}

// The lemmas with most reads go first, since their instances burden the check of the model most.
void Learner::prune() {
  is_pruning_ = true;
  std::vector<LemmaId> kept = needed_, candidates = needed_;
  std::ranges::stable_sort(candidates, std::greater(), [&](LemmaId id) {
    return applications(lemma(id).cube).size() + lemma(id).pattern.literals.size();
  });
  for (const LemmaId candidate : candidates) {
    std::vector<LemmaId> fewer = kept;
    if (std::erase(fewer, candidate) == 0) continue;
    keep_only(fewer);
    Status status = Status::open;
    while (status == Status::open) status = advance();
    if (status == Status::proved) kept = needed_;
  }
  needed_ = std::move(kept);
}

std::vector<Invariant> Learner::invariants() const {
  std::vector<std::vector<Formula>> cubes(sites_.size());
  for (const LemmaId id : needed_) cubes[index(lemma(id).location)].push_back(lemma(id).cube);
  task_.context.statistics.counter("samples.needed") += needed_.size();
  std::vector<Invariant> result;
  for (std::vector<Formula> &each : cubes) result.push_back({terms_.disjunction(std::move(each)), true});
  return result;
}

} // namespace trawl::samples
