#include "src/engine/unroll/images.hpp"

#include "solver/qe.hpp"
#include "solver/solver.hpp"
#include "solver/term/choices.hpp"
#include "solver/term/equalities.hpp"
#include "solver/term/substitution.hpp"
#include "solver/term/traverse.hpp"

namespace trawl {

std::optional<Formula> reachable_states(const Context &context, const SafetyProblem &problem) {
  constexpr int most_steps = 12;
  TermStore &terms = context.terms;
  const auto is_forgotten = [&](Var var) { return var.step() != 1 || !problem.is_state(var); };
  Formula reached = Formula::constant(false), image = shifted(terms, problem.init, 1);
  for (int step = 0; step < most_steps; ++step) {
    // Values that are put in decide the step's cases, which brings more equations to the top.
    for (Formula before; image != before;) image = eliminate_defined(context, before = image, is_forgotten);
    std::vector<Formula> parts, open;
    for (const Formula part : conjuncts(eliminate_choices(context, image, is_forgotten)))
      (std::ranges::any_of(variables(part), is_forgotten) ? open : parts).push_back(part);
    const auto eliminate = [&] { parts.push_back(qe(context, terms.conjunction(open), std::not_fn(is_forgotten))); };
    if (!context.budget.attempt(300000, eliminate)) return std::nullopt;
    image = shifted(terms, terms.conjunction(std::move(parts)), -1);
    Solver solver(context, Solver::Input::substitute);
    solver.add(terms.conjunction({image, !reached}));
    if (!solver.satisfiable()) return reached;
    reached = terms.disjunction({reached, image});
    image = terms.conjunction({image, problem.step});
  }
  return std::nullopt;
}

} // namespace trawl
