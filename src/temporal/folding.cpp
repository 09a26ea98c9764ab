// From proofs about the locations of an unfolding to proofs about the one that they came from.
#include "src/temporal/probe.hpp"
#include "src/temporal/relation.hpp"
#include "src/temporal/unfolding.hpp"

#include <algorithm>

namespace trawl::temporal {
namespace {

/// Cases with the same ranks for all states, whose regions cover them and exclude each other.
std::vector<Case> exclusive(TermStore &terms, std::vector<Case> cases, std::size_t ranks) {
  cases.push_back({{}, {-1}});
  Formula rest;
  for (Case &each : cases) {
    const Formula own = each.region;
    each.region = terms.conjunction({rest, own});
    each.ranks.resize(ranks);
    rest = terms.conjunction({rest, !own});
  }
  std::erase_if(cases, [](const Case &each) { return each.region.is_false(); });
  return cases;
}

/// Requires conditions that exclude each other. Leaves one piece for each value but 0.
Piecewise by_value(TermStore &terms, const Piecewise &pieces) {
  HashMap<Linear, std::size_t> places;
  std::vector<std::vector<Formula>> conditions;
  Piecewise result;
  for (const auto &[condition, value] : pieces) {
    if (value == Linear()) continue;
    if (places.try_emplace(value, result.size()).second) {
      result.push_back({{}, value});
      conditions.emplace_back();
    }
    conditions[places.at(value)].push_back(condition);
  }
  for (std::size_t i = 0; i < result.size(); ++i) result[i].condition = terms.disjunction(conditions[i]);
  return result;
}

/// That no rank falls on a step between states in the two cases, given that no step raises one before one falls.
Formula stays_level(TermStore &terms, const Case &before, const Case &after) {
  Cube parts{before.region, shifted(terms, after.region, 1)};
  for (std::size_t i = 0; i < before.ranks.size(); ++i)
    parts.push_back(!falls(terms, before.ranks[i], after.ranks[i].shifted(1)));
  return terms.conjunction(std::move(parts));
}

} // namespace

Formula Unfolding::region(TermStore &terms, std::size_t location) const {
  return pinned(terms, controls_, values_[location]);
}

// Without the rules that start a summary, no cycle of level steps has a fair one. So the numbers of the components of
// that graph fall on each fair level step.
std::optional<Piecewise> Unfolding::distance(const Context &context, const Termination &proof,
                                             const std::vector<std::vector<Case>> &cases) const {
  TermStore &terms = context.terms;
  Probe probe(context);
  std::vector<Arc> arcs;
  for (const auto &[from, to, constraint, fair] : system_.rules) {
    if (from == system_.entry || (fair && proof.measures.contains(from))) continue;
    std::vector<Formula> ways;
    context.budget.spend(100 * cases[index(from)].size() * cases[index(to)].size());
    for (const Case &before : cases[index(from)])
      for (const Case &after : cases[index(to)]) ways.push_back(stays_level(terms, before, after));
    if (probe.possible(terms.conjunction({proof.invariants[index(from)], constraint}), terms.disjunction(ways)))
      arcs.push_back({index(from), index(to), fair});
  }
  if (std::ranges::none_of(arcs, &Arc::fair)) return Piecewise();
  const std::vector<std::size_t> numbers = component_numbers(values_.size(), arcs);
  if (std::ranges::any_of(arcs, [&](const Arc &arc) { return arc.fair && numbers[arc.from] == numbers[arc.to]; }))
    return std::nullopt;
  Piecewise pieces;
  for (std::size_t i = 1; i < numbers.size(); ++i)
    pieces.push_back({region(terms, i), static_cast<std::int64_t>(numbers[i])});
  return by_value(terms, pieces);
}

std::optional<FoldedProof> Unfolding::folded(const Context &context, const Termination &proof) const {
  TermStore &terms = context.terms;
  std::size_t count = 1;
  for (const std::vector<Case> &own : proof.ranks)
    for (const Case &each : own) count = std::max(count, each.ranks.size());
  std::vector<std::vector<Case>> cases(values_.size());
  std::vector<Formula> states, summaries;
  std::vector<Piecewise> ranks(count);
  for (std::size_t i = 1; i < values_.size(); ++i) {
    if (proof.invariants[i].is_false()) continue;
    states.push_back(terms.conjunction({region(terms, i), proof.invariants[i]}));
    cases[i] = exclusive(terms, proof.ranks[i], count);
    for (const Case &each : cases[i])
      for (std::size_t place = 0; place < count; ++place)
        ranks[place].push_back({terms.conjunction({region(terms, i), each.region}), each.ranks[place]});
  }
  for (const auto &[from, to, relation] : proof.summaries)
    summaries.push_back(
        terms.conjunction({region(terms, index(from)), shifted(terms, region(terms, index(to)), 1), relation}));
  std::optional<Piecewise> level = distance(context, proof, cases);
  if (!level) return std::nullopt;

  FoldedProof result{terms.disjunction(states), terms.disjunction(summaries), {}, {}, std::move(*level)};
  for (const Piecewise &rank : ranks)
    if (Piecewise pieces = by_value(terms, rank); !pieces.empty()) result.ranks.push_back(std::move(pieces));
  // Between two different locations with measures, one of these two falls.
  Piecewise up, down;
  for (const auto &[location, measures] : proof.measures) {
    for (const Linear &measure : measures) result.measures.push_back({{{}, measure}});
    up.push_back({region(terms, index(location)), static_cast<std::int64_t>(up.size())});
    down.push_back({up.back().condition, static_cast<std::int64_t>(proof.measures.size() - up.size())});
  }
  if (proof.measures.size() > 1) result.measures.insert(result.measures.end(), {up, down});
  return result;
}

Steps Unfolding::folded(const Steps &steps) const {
  Steps result;
  for (const auto &step : steps) {
    if (const auto *repeat = std::get_if<Repeat>(&step)) {
      result.emplace_back(Repeat{repeat->counter, repeat->count, folded(repeat->steps)});
      continue;
    }
    const Inference &inference = std::get<Inference>(step);
    Inference whole{inference.assertion, PredicateId(), {}};
    for (std::size_t kept = 0; const Var var : flat_.locations.front().arguments) {
      const auto control = std::ranges::find(controls_, var);
      whole.values.push_back(control == controls_.end()
                                 ? inference.values[kept++]
                                 : Polynomial(values_[index(*inference.predicate)][control - controls_.begin()]));
    }
    result.emplace_back(std::move(whole));
  }
  return result;
}

FoldedRun Unfolding::folded(const Context &context, const Nontermination &proof) const {
  FoldedRun run{folded(proof.stem.steps)};
  // A stem whose last state was there before a fair step is a lasso.
  const auto *last = run.path.empty() ? nullptr : std::get_if<Inference>(&run.path.back());
  for (std::size_t i = run.path.size(); last != nullptr && --i > 0;) {
    const auto *step = std::get_if<Inference>(&run.path[i]);
    if (step == nullptr) break;
    if (!system_.rules[step->assertion - 1].fair || last_fact(run.path[i - 1])->values != last->values) continue;
    run.loop.assign(run.path.begin() + static_cast<std::ptrdiff_t>(i), run.path.end());
    run.path.resize(i);
    return run;
  }
  std::map<std::size_t, std::vector<Formula>> by_distance;
  for (const auto &[location, states, distance] : proof.recurrent)
    if (location != system_.entry)
      by_distance[distance].push_back(context.terms.conjunction({region(context.terms, index(location)), states}));
  Cube all;
  for (const auto &[distance, parts] : by_distance)
    run.distance.push_back(
        {all.emplace_back(context.terms.disjunction(parts)), static_cast<std::int64_t>(all.size() - 1)});
  run.recurrent = context.terms.disjunction(all);
  if (std::ranges::all_of(system_.rules, &Transition::fair) || all.size() < 2) run.distance.clear();
  return run;
}

} // namespace trawl::temporal
