#include "src/engine/trl/exact_closure.hpp"

#include "src/engine/accel/accelerate.hpp"

namespace trawl {

std::optional<Counted> exact_closure(const Context &context, const SafetyProblem &problem, const Cube &loop) {
  constexpr std::uint64_t effort = 500000;
  TermStore &terms = context.terms;
  const Formula once = terms.conjunction(loop);
  std::optional<Counted> result;
  context.budget.attempt(effort, [&] {
    const auto acceleration = accelerate(context, problem, single_step(problem, once), Growth::polynomial);
    if (!acceleration || !acceleration->exact_counter || acceleration->least != 2) return;
    const Var counter = *acceleration->exact_counter;
    const Counted closure{
        terms.disjunction({terms.conjunction({once, terms.eq(counter, 1)}), acceleration->segment.formula}), counter};
    if (is_additive(context, closure)) result = closure;
  });
  return result;
}

} // namespace trawl
