#include "src/temporal/ranks.hpp"

#include "src/temporal/farkas.hpp"

#include <algorithm>

namespace trawl::temporal {
namespace {

std::size_t fingerprint(const Argument::Component &component) {
  std::size_t result = component.nodes.front();
  for (const Transition &rule : component.steps.rules)
    result = mix(mix(mix(result, index(rule.from)), index(rule.to)), rule.constraint.id());
  return result;
}

} // namespace

bool Ranker::run(std::uint64_t effort) {
  const Stopwatch stopwatch(context_.statistics.timer("termination.ranks"));
  while (true) {
    context_.budget.spend(50 * argument_.edges().size());
    const std::vector<Argument::Component> components = argument_.components();
    if (components.empty()) return true;
    bool progress = false;
    for (const Argument::Component &component : components) {
      if (stuck_.contains(fingerprint(component))) continue;
      if (rank(component, effort))
        progress = true;
      else
        stuck_.insert(fingerprint(component));
    }
    if (!progress) return false;
  }
}

bool Ranker::rank(const Argument::Component &component, std::uint64_t effort) {
  constexpr std::size_t most_phases = 4, most_splits = 7;
  RankSearch search(context_, component.steps);
  std::optional<Ranking> ranking = search.falling();
  const bool has_phases = !ranking;
  if (has_phases && effort > 0 && argument_.nodes()[component.nodes.front()].phases < most_splits)
    context_.budget.attempt(effort, [&] {
      ranking = search.partly_falling();
      for (std::size_t phases = 2; !ranking && phases <= most_phases; ++phases) ranking = search.first_phase(phases);
    });
  if (!ranking) return false;
  // A rank that is never raised stays negative once it is, so its two signs become components of their own.
  std::map<std::size_t, Linear> ranks;
  for (std::size_t i = 0; i < component.nodes.size(); ++i) {
    const Linear &rank = ranks[component.nodes[i]] = (*ranking)[i];
    if (!has_phases) continue;
    argument_.count_phase(component.nodes[i]);
    ranks[argument_.split(probe_, component.nodes[i], context_.terms.ge(rank, 0))] = rank;
  }
  argument_.add_ranks(probe_, ranks);
  // With products, the probe may fail to confirm what the search has shown. Then the same rank must not be found again.
  stuck_.insert(fingerprint(component));
  return true;
}

} // namespace trawl::temporal
