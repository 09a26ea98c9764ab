#include "src/temporal/measures.hpp"

#include "src/temporal/farkas.hpp"

#include <algorithm>

namespace trawl::temporal {

std::vector<CutPoint> cut_points(const Task &task) {
  const std::size_t count = task.system().locations.size();
  const std::vector<Transition> rules = task.argument.level_rules();
  const std::vector<Arc> arcs = arcs_of(rules);
  std::vector<bool> has_level(count), has_fair(count);
  for (const Arc &arc : arcs) {
    has_level[arc.from] = true;
    has_fair[arc.from] = has_fair[arc.from] || arc.fair;
  }
  std::vector<Arc> links;
  for (const Arc &link : task.compact.links())
    if (has_level[link.from]) links.push_back({link.from, link.to, link.fair && has_fair[link.from]});
  std::vector<CutPoint> result;
  for (const std::size_t cut : cut_points(count, links)) {
    std::vector<bool> follows(count);
    for (const std::size_t location : reached_from(count, arcs, {cut})) follows[location] = true;
    result.push_back({static_cast<LocationId>(cut), rules});
    std::erase_if(result.back().rules, [&](const Transition &rule) { return !follows[index(rule.from)]; });
  }
  return result;
}

Formula some_falls(TermStore &terms, const std::vector<Linear> &measures, Step before, Step after) {
  std::vector<Formula> ways;
  ways.reserve(measures.size());
  for (const Linear &measure : measures) ways.push_back(falls(terms, measure.shifted(before), measure.shifted(after)));
  return terms.disjunction(ways);
}

std::optional<Linear> find_measure(const Context &context, const std::vector<Var> &arguments, Cube &loop,
                                   const Valuation &model, const std::vector<Linear> &known) {
  constexpr std::size_t most_phases = 3;
  TermStore &terms = context.terms;
  Evaluator holds(std::cref(model));
  Probe probe(context);
  for (const Linear &measure : known) {
    const Formula wanted = falls(terms, measure, measure.shifted(1));
    if (holds(wanted) && probe.implies(terms.conjunction(loop), wanted)) return measure;
  }
  for (std::size_t left = most_phases; left > 0; --left) {
    const System system{{{"", arguments}}, {{{}, {}, terms.conjunction(loop)}}};
    RankSearch search(context, system);
    if (const std::optional<Ranking> ranking = search.falling()) return ranking->front();
    std::optional<Ranking> first;
    for (std::size_t phases = 2; !first && phases <= left; ++phases) first = search.first_phase(phases);
    if (!first) break;
    const Formula in_phase = terms.ge(first->front(), 0);
    loop.push_back(in_phase ^ !holds(in_phase));
    if (holds(in_phase)) return first->front();
  }
  return std::nullopt;
}

} // namespace trawl::temporal
