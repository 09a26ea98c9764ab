#include "src/session/word_views.hpp"

#include "src/session/horn_solver.hpp"

namespace trawl::session {

Attempted solve_in_views(const Context &context, const lower::Clauses &clauses, const SolveOptions &options) {
  // Masks and shifts by constants are linear, and integers often do well on them.
  constexpr std::uint64_t glance = 1000000, first_look = 8000000;
  const std::vector<lower::View> views = lower::other_views(clauses.terms(), clauses.problem());
  Attempted attempt{std::make_shared<Solution>()};
  const auto is_over = [&] {
    return attempt.solution->answer() != Answer::unknown || context.budget.stop_reason() != nullptr;
  };
  try {
    if (!views.empty())
      *attempt.solution = solve_within(context, clauses, options, views.front().laws ? glance : first_look);
    for (const lower::View &view : views) {
      if (is_over()) break;
      ++context.statistics.counter(view.blasts ? "words.bits" : "words.laws");
      const std::uint64_t end = context.budget.spent() + view.effort();
      const auto restate = [&] {
        attempt.clauses = std::make_shared<const lower::Clauses>(clauses.viewed(context, view));
      };
      if (context.budget.attempt(view.effort(), restate) && context.budget.spent() < end)
        *attempt.solution = solve_within(context, *attempt.clauses, options, end - context.budget.spent());
    }
  } catch (const Interrupted &) {
    // The last attempt gives the reason.
  } catch (const syntax::InputError &) {
    // That view is too large.
  }
  if (attempt.solution->answer() != Answer::unknown) return attempt;
  return {std::make_shared<Solution>(solve_clauses(context, clauses, options))};
}

} // namespace trawl::session
