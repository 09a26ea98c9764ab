#include "src/pipeline/solve.hpp"

#include "src/pipeline/decide.hpp"
#include "src/transform/list.hpp"
#include "src/witness/complete.hpp"

namespace trawl {
namespace {

/// After a counterexample that does not count: one that takes only steps that do not depend on their gaps, if any is
/// found. Those steps may be safe and hard to prove so, which is why the search has a limit of its own.
std::optional<Derivation> derivation_without_gaps(const Context &context, const HornSystem &system,
                                                  const SolveOptions &options, Referee &referee, std::uint64_t ticks) {
  constexpr std::uint64_t least_effort = 30000000, times_as_long = 5;
  transform::Chain chain(system);
  if (!chain.append(context, transform::without_gaps)) return std::nullopt;
  ++context.statistics.counter("check.retries");
  ClauseVerdict verdict;
  context.budget.attempt(least_effort + times_as_long * ticks,
                         [&] { verdict = decide(context, chain, options, &referee).verdict; });
  if (auto *derivation = std::get_if<Derivation>(&verdict)) return std::move(*derivation);
  if (const char *reason = context.budget.stop_reason()) throw Interrupted(reason);
  return std::nullopt;
}

} // namespace

Solution::Solution(ClauseVerdict verdict) {
  if (auto *derivation = std::get_if<Derivation>(&verdict)) {
    answer_ = Answer::unsat;
    witness_ = std::move(*derivation);
  } else if (auto *model = std::get_if<LazyModel>(&verdict)) {
    answer_ = Answer::sat;
    model_ = std::move(*model);
  } else {
    reason_ = std::get<Unknown>(verdict).reason;
  }
}

const Witness &Solution::witness(const Context &context) {
  if (witness_) return *witness_;
  const Stopwatch stopwatch(context.statistics.timer("witness.model"));
  return witness_.emplace(model_(context.plain()));
}

bool Solution::holds(const Context &context, PredicateId predicate, const std::vector<Value> &values) {
  const Definition &definition = std::get<Interpretation>(witness(context)).definitions[index(predicate)];
  HashMap<Var, Value> given;
  for (std::size_t i = 0; i < values.size(); ++i) given.emplace(definition.parameters[i], values[i]);
  const auto known = [&](Var var) { return find_value(given, var); };
  return witness::complete(context.plain(), definition.formula, known).has_value() != definition.complemented;
}

Solution solve(const Context &context, const HornSystem &system, const SolveOptions &options) {
  try {
    const std::uint64_t start = context.budget.spent();
    Referee referee(context, system, options);
    ClauseVerdict verdict = decide(context, transform::Chain(system), options, &referee).verdict;
    if (std::holds_alternative<Unknown>(verdict) && referee.has_objected() && context.budget.stop_reason() == nullptr)
      if (auto other = derivation_without_gaps(context, system, options, referee, context.budget.spent() - start))
        verdict = std::move(*other);
    return Solution(std::move(verdict));
  } catch (const Interrupted &limit) {
    return Solution(Unknown{limit.what()});
  } catch (const std::bad_alloc &) {
    return Solution(Unknown{"out of memory"});
  }
}

} // namespace trawl
