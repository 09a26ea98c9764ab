#include "src/temporal/compact.hpp"

#include "solver/term/traverse.hpp"

#include <algorithm>
#include <set>

namespace trawl::temporal {
namespace {

template <class Item> void sort_uniquely(std::vector<Item> &items) {
  std::sort(items.begin(), items.end());
  items.erase(std::unique(items.begin(), items.end()), items.end());
}

} // namespace

Compact::Compact(const Context &context, const System &input, bool chain)
    : input_(input), system_{input.locations, {}, input.entry} {
  prune();
  slice(context);
  split_into_cubes(context);
  links_ = arcs_of(system_.rules);
  sort_uniquely(links_);
  if (chain) bypass_all(context);
}

void Compact::prune() {
  const std::size_t count = input_.locations.size();
  const std::vector<Arc> arcs = arcs_of(input_.rules);
  const std::vector<bool> alive = reaches_fair_cycle(count, arcs);
  std::vector<bool> reached(count);
  for (const std::size_t location : reached_from(count, arcs, {index(input_.entry)})) {
    reached[location] = true;
    if (!alive[location]) dead_ends_.push_back(static_cast<LocationId>(location));
  }
  for (std::size_t i = 0; i < arcs.size(); ++i) {
    if (!reached[arcs[i].from] || !alive[arcs[i].to]) continue;
    system_.rules.push_back(input_.rules[i]);
    origins_.push_back({i});
  }
}

// An argument matters if a rule still speaks of it once the later values that do not matter are quantified away.
void Compact::slice(const Context &context) {
  std::vector<HashSet<Var>> matters(system_.locations.size());
  std::vector<std::vector<std::size_t>> entering(system_.locations.size());
  std::set<std::size_t, std::greater<>> todo;
  for (std::size_t i = 0; i < system_.rules.size(); ++i) {
    entering[index(system_.rules[i].to)].push_back(i);
    todo.insert(i);
  }
  // In rounds, so that a rule is not looked at again for each single argument.
  for (std::size_t last = SIZE_MAX; !todo.empty();) {
    auto next = todo.upper_bound(last);
    last = todo.extract(next == todo.end() ? todo.begin() : next).value();
    Transition &rule = system_.rules[last];
    const Keep before = only(input_.arguments(rule.from));
    const HashSet<Var> &after = matters[index(rule.to)];
    rule.constraint = tidied(context, input_.rules[origins_[last].front()].constraint,
                             [&](Var var) { return var.step() == 1 ? after.contains(var.at(0)) : before(var); });
    bool grown = false;
    for (const Var var : variables(rule.constraint))
      if (before(var) && matters[index(rule.from)].insert(var).second) grown = true;
    if (grown) todo.insert(entering[index(rule.from)].begin(), entering[index(rule.from)].end());
  }
  for (std::size_t i = 0; i < matters.size(); ++i)
    std::erase_if(system_.locations[i].arguments, [&](Var var) { return !matters[i].contains(var); });
  for (Transition &rule : system_.rules) {
    Substitution to_locals(context.terms);
    for (const Var var : variables(rule.constraint))
      if (var.step() == 1 && !matters[index(rule.to)].contains(var.at(0)))
        to_locals.rename(var, context.terms.fresh(var.sort()));
    rule.constraint = to_locals(rule.constraint);
  }
}

void Compact::split_into_cubes(const Context &context) {
  Probe probe(context);
  const std::vector<Transition> rules = std::exchange(system_.rules, {});
  const auto origins = std::exchange(origins_, {});
  std::set<std::pair<Arc, Formula>> seen;
  for (std::size_t i = 0; i < rules.size(); ++i) {
    const auto &[from, to, constraint, fair] = rules[i];
    for (Formula cube : cubes_of(context, constraint)) {
      if (cube != constraint) cube = tidied(context, cube, both_ends(system_.arguments(from), system_.arguments(to)));
      if (!seen.emplace(Arc{index(from), index(to), fair}, cube).second || !probe.possible(cube)) continue;
      system_.rules.push_back({from, to, cube, fair});
      origins_.push_back(origins[i]);
    }
  }
}

void Compact::bypass_all(const Context &context) {
  Probe probe(context);
  const std::size_t count = system_.locations.size();
  // The heads of loops come first in this order, and are the ones to stay.
  const std::vector<std::size_t> order = reached_from(count, links_, {index(system_.entry)});
  std::vector<bool> gone(count);
  gone[index(system_.entry)] = true;
  for (const bool joins_too : {false, true})
    for (auto place = order.rbegin(); place != order.rend(); ++place) {
      context.budget.spend(links_.size());
      if (gone[*place] || (!joins_too && std::ranges::count(links_, *place, &Arc::to) > 1)) continue;
      gone[*place] = bypass(context, probe, static_cast<LocationId>(*place));
    }
}

std::optional<Compact::Bypassed> Compact::moves_of(const Context &context, Probe &probe, LocationId location,
                                                   const std::vector<std::size_t> &leaving) const {
  const Keep before = only(system_.arguments(location));
  Bypassed result{location, {}};
  for (const std::size_t i : leaving) {
    const Transition &rule = system_.rules[i];
    Effect effect = effect_of(context, rule.constraint, system_.arguments(location));
    const auto is_determined = [&](Var var) {
      if (!var.is_bool()) return std::ranges::all_of(context.terms.operations.leaves(effect.value(var.at(1))), before);
      return effect.truths.contains(var.at(1)) && speaks_only_of(effect.truths.at(var.at(1)), before);
    };
    const auto overlaps = [&](const Move &other) { return probe.possible(effect.guard, other.effect.guard); };
    if (!speaks_only_of(effect.guard, before) || !std::ranges::all_of(system_.arguments(rule.to), is_determined) ||
        std::ranges::any_of(result.moves, overlaps))
      return std::nullopt;
    result.moves.push_back({rule.to, std::move(effect), origins_[i].size()});
  }
  return result;
}

bool Compact::bypass(const Context &context, Probe &probe, LocationId location) {
  constexpr std::size_t most_pairs = 64, most_growth = 3;
  std::vector<Transition> &rules = system_.rules;
  std::vector<std::size_t> entering, leaving;
  for (std::size_t i = 0; i < rules.size(); ++i) {
    if (rules[i].to == location) entering.push_back(i);
    if (rules[i].from == location) leaving.push_back(i);
  }
  // Ranks will fall on the first rule of a chain, so that must be fair if the chain is.
  bool unfair_in = false, fair_out = false;
  for (const Arc &link : links_) {
    if (link.from == index(location) && link.to == link.from) return false;
    unfair_in = unfair_in || (link.to == index(location) && !link.fair);
    fair_out = fair_out || (link.from == index(location) && link.fair);
  }
  if ((unfair_in && fair_out) || entering.size() * leaving.size() > most_pairs) return false;
  std::optional<Bypassed> bypassed = moves_of(context, probe, location, leaving);
  if (!bypassed) return false;

  std::vector<Transition> chains;
  std::vector<std::vector<std::size_t>> origins;
  for (const std::size_t in : entering)
    for (const std::size_t out : leaving) {
      const Transition chain = chained(context, system_, rules[in], rules[out]);
      if (!probe.possible(chain.constraint)) continue;
      if (chains.size() == entering.size() + leaving.size() + most_growth) return false;
      chains.push_back(chain);
      origins.push_back(origins_[in]);
      origins.back().insert(origins.back().end(), origins_[out].begin(), origins_[out].end());
    }
  for (std::size_t i = 0; i < rules.size(); ++i) {
    if (rules[i].from == location || rules[i].to == location) continue;
    chains.push_back(rules[i]);
    origins.push_back(std::move(origins_[i]));
  }
  rules = std::move(chains);
  origins_ = std::move(origins);
  bypassed_.push_back(std::move(*bypassed));
  relink(index(location));
  return true;
}

void Compact::relink(std::size_t bypassed) {
  std::vector<Arc> links;
  for (const Arc &link : links_) {
    if (link.from != bypassed && link.to != bypassed) links.push_back(link);
    if (link.to != bypassed) continue;
    for (const Arc &next : links_)
      if (next.from == bypassed) links.push_back({link.from, next.to, link.fair});
  }
  sort_uniquely(links);
  links_ = std::move(links);
}

} // namespace trawl::temporal
