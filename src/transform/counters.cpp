// A predicate gets a copy for each value of its program counter: an integer argument to which every head gives a
// constant. Each fact has one of those values, and so belongs to just one copy. The copies keep the argument, so the
// steps of a derivation stay as they are. This reads the clauses as they are written; `split` asks a solver.
#include "solver/term/traverse.hpp"
#include "src/transform/list.hpp"
#include "src/transform/support/clauses.hpp"
#include "src/transform/support/kinds.hpp"

#include <algorithm>
#include <map>
#include <set>

namespace trawl::transform {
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

class CounterCopies final : public Result<HornSystem> {
public:
  /// False if it does not pay.
  bool build(const Context &context, const HornSystem &system) {
    for (const std::optional<Candidates> &candidates : fixed_arguments(context, system)) {
      const Predicate &predicate = system.predicates[counters_.size()];
      ProgramCounter &counter = counters_.emplace_back();
      std::set<Integer> values{0};
      for (const auto &[place, own] : candidates.value_or(Candidates()))
        if (own.size() > values.size()) counter.place = place, values = own;
      for (const Integer &value : values) {
        counter.copies.emplace(value, static_cast<PredicateId>(wholes_.size()));
        wholes_.push_back(static_cast<PredicateId>(counters_.size() - 1));
        clauses_.predicates.emplace_back(predicate).name += counter.place ? "#" + value.to_string() : "";
      }
    }
    return clauses_.predicates.size() > system.predicates.size() && add_clauses(context, system);
  }

  Interpretation model_back(const Context &context, const Interpretation &model) const override {
    Interpretation result;
    for (const auto &[place, copies] : counters_) {
      Definition &whole = result.definitions.emplace_back(model.definitions[index(copies.begin()->second)]);
      if (!place) continue;
      std::vector<Piece> pieces;
      for (const auto &[value, copy] : copies)
        pieces.push_back({context.terms.eq(whole.parameters[*place], value), &model.definitions[index(copy)]});
      const Invariant meaning = joined(context, whole.parameters, pieces);
      whole.formula = meaning.formula;
      whole.complemented = meaning.complemented;
    }
    return result;
  }

  Back derivation_back(const Context & /*context*/, const Derivation &derivation) const override {
    Derivation result = derivation;
    for_each_inference(result.steps, [&](Inference &inference) {
      if (inference.clause) inference.clause = originals_[*inference.clause];
      if (inference.predicate) inference.predicate = wholes_[index(*inference.predicate)];
    });
    return result;
  }

private:
  struct ProgramCounter {
    /// None if the predicate stays whole. Its one copy then has the value 0.
    std::optional<std::size_t> place;
    std::map<Integer, PredicateId> copies;
  };

  // A premise that leaves the counter open needs the clause once for each value. Too many of those show that it is
  // data.
  bool add_clauses(const Context &context, const HornSystem &system) {
    const std::size_t most_clauses = system.clauses.size() * 5 / 4;
    for (std::size_t number = 0; number < system.clauses.size(); ++number) {
      const Clause &clause = system.clauses[number];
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
      std::ranges::move(versions, std::back_inserter(clauses_.clauses));
    }
    return true;
  }

  /// For each of the source's predicates.
  std::vector<ProgramCounter> counters_;
  /// The source's, for each new predicate and each new clause.
  std::vector<PredicateId> wholes_;
  std::vector<std::size_t> originals_;
};

Outcome<HornSystem> copy_predicates(const Input<HornSystem> &input) {
  const auto result = std::make_shared<CounterCopies>();
  if (!result->build(input.context, input.system)) return Obstacle{"no argument is a program counter"};
  return result;
}

} // namespace

const OfClauses counters{.name = "counters",
                         .title = "a predicate for each value of a program counter",
                         .keeps = Keeps::both,
                         .objection = takes_any<HornSystem>,
                         .apply = copy_predicates,
                         .schedule = {&SimplifyOptions::counters}};

} // namespace trawl::transform
