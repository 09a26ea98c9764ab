#include "src/engine/samples/walks.hpp"

#include "solver/base/options.hpp"

#include <algorithm>
#include <set>

namespace trawl::samples {

Walks::Walks(const Context &context, const RuleSystem &system)
    : context_(context), system_(system), random_(context.options.seed), queries_(system.locations.size()),
      exits_(system.locations.size()), by_location_(system.locations.size()) {
  for (std::size_t number = 0; const Rule &rule : system.rules) {
    std::vector<Var> given;
    for (std::size_t i = 0; i < rule.from.size(); ++i) {
      for (const Var var : system.arguments(rule.from[i])) given.push_back(var.at(premise_step(i)));
      (rule.to ? exits_ : queries_)[index(rule.from[i])].push_back(number);
    }
    if (rule.from.empty() && rule.to) facts_.push_back(number);
    steppers_.emplace_back(context, rule.constraint, given, random_);
    ++number;
  }
}

std::optional<Walks::Nodes> Walks::premises_with(const Rule &rule, std::optional<std::size_t> node) {
  Nodes premises, places;
  for (const LocationId location : rule.from) {
    const Nodes &known = by_location_[index(location)];
    if (known.empty()) return std::nullopt;
    if (node && state(*node).location == location) places.push_back(premises.size());
    premises.push_back(known[random_() % known.size()]);
  }
  if (node) premises[places[random_() % places.size()]] = *node;
  return premises;
}

std::optional<Model> Walks::fire(std::size_t rule, const Nodes &premises) {
  std::vector<std::pair<Var, Value>> given;
  for (std::size_t i = 0; i < premises.size(); ++i) {
    const State &premise = state(premises[i]);
    for (std::size_t k = 0; const Var var : system_.arguments(premise.location))
      given.emplace_back(var.at(premise_step(i)), premise.values[k++]);
  }
  std::vector<Var> wanted;
  if (const std::optional<LocationId> to = system_.rules[rule].to)
    for (const Var var : system_.arguments(*to)) wanted.push_back(var.at(1));
  return steppers_[rule].solve(given, wanted);
}

std::optional<std::size_t> Walks::step(std::optional<std::size_t> node, bool likes_loops) {
  std::vector<std::size_t> rules = node ? exits_[index(state(*node).location)] : facts_;
  for (std::size_t i = rules.size(); i > 1; --i) std::swap(rules[i - 1], rules[random_() % i]);
  if (node && likes_loops && random_() % 2 == 0)
    std::ranges::stable_partition(rules,
                                  [&](std::size_t rule) { return system_.rules[rule].to == state(*node).location; });
  for (const std::size_t rule : rules) {
    const std::optional<Nodes> premises = premises_with(system_.rules[rule], node);
    const std::optional<Model> values = premises ? fire(rule, *premises) : std::nullopt;
    if (!values) continue;
    const LocationId to = *system_.rules[rule].to;
    context_.budget.spend(100);
    const auto [found, is_new] =
        numbers_.emplace(state_at(system_, to, [&](Var var) { return (*values)(var.at(1)); }), nodes_.size());
    if (is_new) {
      by_location_[index(to)].push_back(nodes_.size());
      nodes_.push_back({&found->first, *premises});
    }
    return found->second;
  }
  return std::nullopt;
}

// Each location is as likely a start as any other, so those that are hard to reach get their share of the walks.
std::optional<Counterexample> Walks::walk() {
  constexpr std::size_t longest = 40;
  context_.budget.spend(20);
  std::optional<std::size_t> node;
  if (const std::size_t start = random_() % (by_location_.size() + 2);
      start < by_location_.size() && !by_location_[start].empty())
    node = by_location_[start][random_() % by_location_[start].size()];
  const bool likes_loops = random_() % 2 == 0;
  for (std::size_t length = 0; length < longest && (node = step(node, likes_loops)); ++length) {
  }
  for (; tested_ < nodes_.size(); ++tested_)
    for (const std::size_t query : queries_[index(state(tested_).location)])
      if (const auto premises = premises_with(system_.rules[query], tested_); premises && fire(query, *premises))
        return derivation_of(*premises);
  return std::nullopt;
}

std::optional<Counterexample> Walks::extend(std::uint64_t ticks) {
  for (const std::uint64_t end = context_.budget.spent() + ticks; context_.budget.spent() < end;)
    if (std::optional<Counterexample> found = walk()) return found;
  return std::nullopt;
}

Counterexample Walks::derivation_of(const Nodes &last) const {
  std::set<std::size_t> used;
  for (Nodes todo = last; !todo.empty();) {
    const std::size_t node = todo.back();
    todo.pop_back();
    if (used.insert(node).second) todo.insert(todo.end(), nodes_[node].premises.begin(), nodes_[node].premises.end());
  }
  if (system_.is_linear()) {
    Run run;
    for (const std::size_t node : used) run.emplace_back(state(node));
    return linear_counterexample(std::move(run));
  }
  Counterexample branches;
  std::map<std::size_t, std::size_t> branch_of;
  const auto add = [&](Nodes premises, Run run) {
    for (std::size_t &premise : premises) premise = branch_of.at(premise);
    branches.push_back({std::move(premises), std::move(run)});
  };
  for (const std::size_t node : used) {
    branch_of[node] = branches.size();
    add(nodes_[node].premises, {state(node)});
  }
  add(last, {});
  return branches;
}

} // namespace trawl::samples
