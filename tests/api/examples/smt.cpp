// Uses the SMT solver and model-based projection without any Horn clauses.
#include <trawl/smt.hpp>

#include <iostream>

int main() {
  using namespace trawl::api;
  Context context;
  const Term x = context.variable("x"), y = context.variable("y");
  const Term formula = x == 2 * y + 1 && 0 <= y && y <= 10;

  SmtSolver solver(context);
  solver.add(formula);

  solver.push();
  solver.add(x > 15);
  if (solver.check() != Answer::sat) return 1;
  const Model model = solver.model();
  std::cout << "x = " << model.value(x) << ", y = " << model.value(y) << '\n';
  solver.pop();

  const Term projection = mbp(formula, model, {x});
  std::cout << "without y: " << projection << '\n';
  if (!model.value(projection).to_bool()) return 1;

  const std::vector<Term> assumptions{y >= 1, divides(2, x)};
  if (solver.check(assumptions) != Answer::unsat) return 1;
  for (const std::size_t place : solver.core()) std::cout << "impossible: " << assumptions[place] << '\n';
}
