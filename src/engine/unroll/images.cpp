#include "src/engine/unroll/images.hpp"

#include "solver/qe.hpp"
#include "solver/solver.hpp"
#include "solver/term/choices.hpp"
#include "solver/term/equalities.hpp"
#include "solver/term/substitution.hpp"
#include "solver/term/traverse.hpp"

namespace trawl {

namespace {

/// The image's literals over the next state, without the error states, if no step leaves those. That is far easier to
/// check than the last image in full.
std::optional<Formula> closed_cover(const Context &context, const SafetyProblem &problem, Formula image) {
  TermStore &terms = context.terms;
  const auto is_over_state = [&](Formula formula) {
    return std::ranges::all_of(variables(formula), [&](Var var) { return var.step() == 0 && problem.is_state(var); });
  };
  if (!is_over_state(problem.error)) return std::nullopt;
  Cube parts{!problem.error};
  for (const Formula part : conjuncts(image))
    if (part.is_literal() && is_over_state(shifted(terms, part, -1))) parts.push_back(shifted(terms, part, -1));
  const Formula cover = terms.conjunction(std::move(parts));
  Solver solver(context, Solver::Input::substitute);
  solver.add(terms.conjunction({cover, problem.step, !shifted(terms, cover, 1)}));
  return solver.satisfiable() ? std::nullopt : std::optional(cover);
}

} // namespace

std::optional<Formula> invariant_from_images(const Context &context, const SafetyProblem &problem) {
  constexpr int most_steps = 12;
  TermStore &terms = context.terms;
  const auto is_forgotten = [&](Var var) { return var.step() != 1 || !problem.is_state(var); };
  Formula reached = Formula::constant(false), image = shifted(terms, problem.init, 1);
  for (int step = 0; step < most_steps; ++step) {
    // Values that are put in decide the step's cases, which brings more equations to the top.
    for (Formula before; image != before;) image = eliminate_defined(context, before = image, is_forgotten);
    if (const std::optional<Formula> cover = closed_cover(context, problem, image))
      return terms.disjunction({reached, *cover});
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
