#include "src/engine/reduce/reduction.hpp"

#include "src/transform/support/kinds.hpp"

#include <algorithm>

namespace trawl {
namespace {

using Reduced = std::shared_ptr<const transform::Result<RuleSystem>>;

// In a small system, the portfolio starts a reduction that uses the cheap invariants only when they are complete. In
// a large one it does not wait, and takes none, so that its clauses do not depend on how far they have come.
transform::Input<RuleSystem> input_for(const transform::OfRules &reduction, const Task &task) {
  std::vector<Formula> known(task.system.locations.size());
  if (std::size_t from_start = 0; reduction.schedule.traits.has(Trait::uses_invariants) && is_small(task.system))
    for (const auto &[location, formula] : task.board.cheap_invariants.read(from_start))
      known[index(location)] = task.context.terms.conjunction({known[index(location)], formula});
  return {task.context, task.system, std::move(known), [&task](const HornSystem &clauses) {
            return std::holds_alternative<Derivation>(task.solve_clauses(task.context, clauses, {}).verdict);
          }};
}

/// Rivals take ever longer turns, each from the start, until one is decided. One on which the engines give up is out.
std::pair<Reduced, ClauseOutcome> solve_in_turns(const Task &task, std::vector<Reduced> rivals, Traits futile) {
  constexpr std::uint64_t first_turn = 5000000;
  Budget &budget = task.context.budget;
  std::erase(rivals, nullptr);
  ClauseOutcome solved;
  for (std::uint64_t turn = first_turn; !rivals.empty(); turn *= 4)
    for (auto each = rivals.begin(); each != rivals.end();) {
      task.say(1, [&] { return (*each)->summary(); });
      const std::uint64_t start = budget.spent(), ticks = rivals.size() == 1 ? UINT64_MAX : turn;
      budget.attempt(ticks, [&] { solved = task.solve_clauses(task.context, (*each)->clauses(), futile); });
      if (!std::holds_alternative<Unknown>(solved.verdict)) return {*each, std::move(solved)};
      budget.poll();
      each = budget.spent() - start < ticks ? rivals.erase(each) : each + 1;
    }
  return {nullptr, std::move(solved)};
}

} // namespace

Verdict run_reduction(const transform::OfRules &reduction, const Task &task) {
  using transform::Keeps, transform::Obstacle;
  const transform::Input<RuleSystem> input = input_for(reduction, task);
  transform::Outcome<RuleSystem> outcome = reduction.apply(input);
  while (const Reduced *made = std::get_if<Reduced>(&outcome)) {
    Reduced result;
    ClauseOutcome solved;
    std::tie(result, solved) = solve_in_turns(task, {*made, (*made)->rival(input)}, reduction.schedule.futile);
    if (const auto *unknown = std::get_if<Unknown>(&solved.verdict)) return *unknown;
    if (auto *model = std::get_if<LazyModel>(&solved.verdict)) {
      if (reduction.keeps == Keeps::unsat) return Unknown{"there is no counterexample among the runs that it keeps"};
      return Safe{.invariants = [result, model = std::move(*model)](
                                    const Context &context) { return result->model_back(context, model(context)); },
                  .verify = std::move(solved.verify)};
    }
    const Derivation &derivation = std::get<Derivation>(solved.verdict);
    auto back = result->derivation_back(task.context, derivation);
    if (auto *counterexample = std::get_if<Counterexample>(&back)) return task.refute(std::move(*counterexample));
    if (reduction.keeps != Keeps::sat) return Unknown{std::get<Obstacle>(back).reason};
    outcome = result->refined(input, derivation);
  }
  return Unknown{std::get<Obstacle>(outcome).reason};
}

} // namespace trawl
