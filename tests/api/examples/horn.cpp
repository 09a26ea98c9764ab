// Proves a loop safe, then asks a question that has a counterexample.
#include <trawl/horn.hpp>

#include <iostream>

int main() {
  using namespace trawl::api;
  Context context;
  context.set("check", "true");
  const Term x = context.variable("x"), y = context.variable("y");

  // x = 0; y = 0; while (x < 3) { x += 1; y += 2; }
  HornSolver solver(context);
  const Predicate loop = solver.declare("loop", {Sort::integer, Sort::integer});
  solver.add_rule({}, true, loop(0, 0));
  solver.add_rule({loop(x, y)}, x < 3, loop(x + 1, y + 2));

  solver.add_query({loop(x, y)}, y != 2 * x);
  if (solver.solve() != Answer::sat) return 1;
  std::cout << "safe, by the invariant " << solver.interpretation(loop(x, y)) << '\n';

  solver.add_query({loop(x, y)}, y == 6);
  if (solver.solve() != Answer::unsat) return 1;
  const std::vector<Inference> steps = solver.derivation();
  for (const Inference &step : steps) {
    std::cout << "clause " << step.clause << " gives ";
    if (step.fact)
      std::cout << "x = " << step.fact->arguments[0] << ", y = " << step.fact->arguments[1] << '\n';
    else
      std::cout << "false\n";
  }
  return steps.size() == 5 ? 0 : 1;
}
