#include "src/temporal/liveness.hpp"

#include "src/temporal/horn.hpp"

#include <algorithm>

namespace trawl::temporal {
namespace {

/// A second predicate for each location, with some arguments before its own.
class Extended {
public:
  Extended(SafetyQuestion &question, const System &system, const std::vector<Var> &extra) : question_(question) {
    for (std::vector<Var> all; const Location &location : system.locations) {
      all = extra;
      all.insert(all.end(), location.arguments.begin(), location.arguments.end());
      predicates_.push_back(question.declare(all));
    }
  }

  SafetyQuestion::Atom operator()(std::vector<Var> extra, LocationId location, Step step) const {
    std::ranges::copy(question_.reached(location, step).arguments, std::back_inserter(extra));
    return {predicates_[index(location)], std::move(extra)};
  }

private:
  const SafetyQuestion &question_;
  std::vector<PredicateId> predicates_;
};

} // namespace

// The greatest count that the model allows in a state rises with each fair step, so what it lacks of the bound is a
// rank.
std::optional<Proof> bound_fair_steps(const Context &context, const System &system, const Settings &settings) {
  constexpr std::int64_t greatest_bound = 1024;
  TermStore &terms = context.terms;
  const Var count = terms.fresh(Sort::integer);
  for (std::int64_t bound = 0; bound <= greatest_bound; bound = std::max<std::int64_t>(1, 2 * bound)) {
    SafetyQuestion question(context, system);
    const Extended counted(question, system, {count});
    for (const auto &[from, to, constraint, fair] : system.rules) {
      const bool starts = from == system.entry;
      const Formula counts = terms.eq(count.at(1), starts ? Linear() : Linear(count) + (fair ? 1 : 0));
      question.add(starts ? std::nullopt : std::optional(counted({count}, from, 0)),
                   terms.conjunction({constraint, counts}), counted({count.at(1)}, to, 1));
    }
    for (std::size_t i = 0; i < system.locations.size(); ++i)
      question.add(counted({count}, static_cast<LocationId>(i), 0), terms.gt(count, bound), std::nullopt);
    const Answer answer = question.solve(settings);
    if (answer == Answer::unknown) break;
    if (answer == Answer::unsat) continue;

    Termination proof{{}, std::vector<std::vector<Case>>(system.locations.size())};
    for (std::size_t i = 0; i < system.locations.size(); ++i) {
      const Formula meaning = question.meaning(counted({count}, static_cast<LocationId>(i), 0));
      std::vector<Formula> regions;
      for (std::int64_t seen = bound; seen >= 0; --seen) {
        context.budget.spend(200);
        Substitution fixed(terms);
        fixed.assign(count, seen);
        const Formula region = fixed(meaning);
        if (region.is_false() || (!regions.empty() && region == regions.back())) continue;
        proof.ranks[i].push_back({regions.emplace_back(region), {bound - seen}});
      }
      proof.invariants.push_back(terms.disjunction(regions));
    }
    proof.invariants[index(system.entry)] = Formula();
    proof.ranks[index(system.entry)] = {{{}, {bound}}};
    return proof;
  }
  return std::nullopt;
}

std::optional<Proof> find_lasso(const Context &context, const System &system, const Settings &settings) {
  if (system.rules.empty()) return std::nullopt;
  TermStore &terms = context.terms;
  const std::vector<Var> &arguments = system.arguments(system.rules.front().to);
  const Var origin = terms.fresh(Sort::integer);
  const auto saved = [&](Step step) {
    std::vector<Var> state{origin};
    for (const Var var : arguments) state.push_back(var.at(step));
    return state;
  };
  const auto began_at = [&](std::size_t location) { return terms.eq(origin, static_cast<std::int64_t>(location)); };
  SafetyQuestion question(context, system);
  const Extended looping(question, system, saved(0));
  // The rule of each clause in the loop.
  std::map<std::size_t, std::size_t> rules;
  for (std::size_t i = 0; i < system.rules.size(); ++i) {
    const auto &[from, to, constraint, fair] = system.rules[i];
    if (from == system.entry) continue;
    if (fair)
      rules[question.add(question.reached(from, 0), terms.conjunction({constraint, began_at(index(from))}),
                         looping(saved(0), to, 1))] = i;
    rules[question.add(looping(saved(-1), from, 0), constraint, looping(saved(-1), to, 1))] = i;
  }
  for (std::size_t i = 0; i < system.locations.size(); ++i)
    if (i != index(system.entry))
      question.add(looping(saved(-1), static_cast<LocationId>(i), 0),
                   terms.conjunction({began_at(i), unchanged(terms, arguments, -1, 0)}), std::nullopt);
  if (question.solve(settings) != Answer::unsat) return std::nullopt;

  Nontermination proof{question.stem(), {}};
  for (std::size_t left = proof.stem.steps.size(); auto &step : proof.stem.steps) {
    --left;
    auto *inference = std::get_if<Inference>(&step);
    if (inference == nullptr && !proof.recurrent.empty()) return std::nullopt;
    if (inference == nullptr || !rules.contains(inference->assertion)) continue;
    const std::size_t rule = rules.at(inference->assertion);
    const LocationId to = system.rules[rule].to;
    *inference = {rule + 1,
                  static_cast<PredicateId>(to),
                  {inference->values.end() - static_cast<std::ptrdiff_t>(arguments.size()), inference->values.end()}};
    proof.recurrent.push_back({to, pinned(terms, arguments, values_of(*inference)), left});
  }
  if (proof.recurrent.empty()) return std::nullopt;
  return proof;
}

} // namespace trawl::temporal
