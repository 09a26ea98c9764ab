#include "solver/qe.hpp"
#include "solver/solver.hpp"
#include "solver/term/equalities.hpp"

namespace trawl {

Formula qe(const Context &context, Formula formula, const Keep &keep) {
  formula = eliminate_defined(context, formula, [&](Var var) { return !keep(var); });
  Solver solver(context);
  solver.add(formula);
  std::vector<Formula> cubes;
  while (solver.satisfiable()) {
    cubes.push_back(context.terms.conjunction(mbp(context, solver.implicant(formula), solver.model(), keep)));
    solver.add(!cubes.back());
  }
  return context.terms.disjunction(std::move(cubes));
}

} // namespace trawl
