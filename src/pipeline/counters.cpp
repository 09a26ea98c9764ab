#include "src/pipeline/counters.hpp"

#include "solver/term/traverse.hpp"
#include "src/engine/reduce/reduction.hpp"

namespace trawl {
namespace {

using Constants = HashMap<Var, Integer>;

Constants constants_of(const Context &context, const Clause &clause) {
  Constants constants;
  for (const Formula part : conjuncts(clause.constraint)) {
    context.budget.spend(3);
    if (part.is_equality() && part.applied() == nullptr && part.linear().monomials().size() == 1)
      constants.emplace(part.linear().var(), -part.linear().constant());
  }
  return constants;
}

/// For each predicate, the arguments that all its heads fix, with their values.
using Candidates = std::map<std::size_t, std::set<Integer>>;
std::vector<std::optional<Candidates>> fixed_arguments(const Context &context, const HornSystem &system) {
  std::vector<std::optional<Candidates>> result(system.predicates.size());
  for (const Clause &clause : system.clauses) {
    if (!clause.head) continue;
    std::optional<Candidates> &candidates = result[index(clause.head->predicate)];
    if (candidates && candidates->empty()) continue;
    const std::vector<Var> &arguments = clause.head->arguments;
    const Constants constants = constants_of(context, clause);
    if (!candidates) {
      candidates.emplace();
      for (std::size_t i = 0; i < arguments.size(); ++i)
        if (constants.contains(arguments[i])) candidates->try_emplace(i);
    }
    std::erase_if(*candidates, [&](const auto &each) { return !constants.contains(arguments[each.first]); });
    for (auto &[place, values] : *candidates) values.insert(constants.at(arguments[place]));
  }
  return result;
}

Interpretation merged(const Context &context, const std::vector<SplitCounters::Counter> &counters,
                      const Interpretation &model) {
  TermStore &terms = context.terms;
  Interpretation result;
  for (const auto &[place, copies] : counters) {
    Definition &whole = result.definitions.emplace_back(model.definitions[index(copies.begin()->second)]);
    if (!place) continue;
    // The cases exclude each other, so their quantifiers move to the front. A model has only one kind of them.
    whole.complemented = std::ranges::any_of(
        copies, [&](const auto &copy) { return model.definitions[index(copy.second)].complemented; });
    std::vector<Formula> cases;
    for (const auto &[value, copy] : copies) {
      const Definition &own = model.definitions[index(copy)];
      const Formula meaning = applied_to(terms, own.formula ^ own.complemented, own.parameters,
                                         {whole.parameters.begin(), whole.parameters.end()});
      cases.push_back(terms.conjunction({terms.eq(whole.parameters[*place], value), meaning}));
    }
    whole.formula = terms.disjunction(std::move(cases)) ^ whole.complemented;
  }
  return result;
}

} // namespace

SplitCounters::SplitCounters(const Context &context, const HornSystem &system, bool wanted) : system_(system) {
  if (!wanted) return;
  for (const std::optional<Candidates> &candidates : fixed_arguments(context, system)) {
    const Predicate &predicate = system.predicates[counters_.size()];
    Counter &counter = counters_.emplace_back();
    std::set<Integer> values{0};
    for (const auto &[place, own] : candidates.value_or(Candidates()))
      if (own.size() > values.size()) counter.place = place, values = own;
    for (const Integer &value : values) {
      counter.copies.emplace(value, static_cast<PredicateId>(split_.predicates.size()));
      split_.predicates.emplace_back(predicate).name += counter.place ? "#" + value.to_string() : "";
    }
  }
  if (split_.predicates.size() == system.predicates.size() || !add_clauses(context)) originals_.clear();
}

// A premise that leaves the counter open needs the clause once for each value. Too many of those show that it is data.
bool SplitCounters::add_clauses(const Context &context) {
  const std::size_t most_clauses = system_.clauses.size() * 5 / 4;
  for (std::size_t number = 0; number < system_.clauses.size(); ++number) {
    const Clause &clause = system_.clauses[number];
    const Constants constants = constants_of(context, clause);
    std::vector<Clause> versions{clause};
    for (std::size_t i = 0; i < clause.body.size() + (clause.head ? 1 : 0); ++i) {
      const Application &application = i < clause.body.size() ? clause.body[i] : *clause.head;
      const auto &[place, copies] = counters_[index(application.predicate)];
      const Integer *fixed = place ? find_value(constants, application.arguments[*place]) : nullptr;
      std::vector<Clause> finer;
      for (auto copy = fixed != nullptr ? copies.find(*fixed) : copies.begin(); copy != copies.end(); ++copy) {
        for (Clause version : versions) {
          context.budget.spend(20 + application.arguments.size() / 4);
          (i < clause.body.size() ? version.body[i] : *version.head).predicate = copy->second;
          finer.push_back(std::move(version));
        }
        if (originals_.size() + finer.size() > most_clauses) return false;
        if (fixed != nullptr) break;
      }
      versions = std::move(finer);
    }
    originals_.insert(originals_.end(), versions.size(), number);
    std::ranges::move(versions, std::back_inserter(split_.clauses));
  }
  return true;
}

void SplitCounters::lift(Steps &steps) const {
  for (auto &step : steps) {
    if (auto *repeat = std::get_if<Repeat>(&step)) {
      lift(repeat->steps);
      continue;
    }
    auto &inference = std::get<Inference>(step);
    if (inference.clause) inference.clause = originals_[*inference.clause];
    if (!inference.predicate) continue;
    const auto is_before = [&](const Counter &counter) {
      return counter.copies.rbegin()->second < *inference.predicate;
    };
    inference.predicate =
        static_cast<PredicateId>(std::ranges::partition_point(counters_, is_before) - counters_.begin());
  }
}

ClauseVerdict SplitCounters::lifted(ClauseVerdict verdict) const {
  if (originals_.empty()) return verdict;
  if (auto *model = std::get_if<LazyModel>(&verdict))
    return [counters = counters_, split = std::move(*model)](const Context &context) {
      return merged(context, counters, split(context));
    };
  if (auto *derivation = std::get_if<Derivation>(&verdict)) lift(derivation->steps);
  return verdict;
}

} // namespace trawl
