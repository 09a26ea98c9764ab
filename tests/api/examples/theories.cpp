// Declares lists of bytes, and finds one whose first element wraps around to 0 when 200 is added.
#include <trawl/smt.hpp>
#include <trawl/theories.hpp>

#include <iostream>

int main() {
  using namespace trawl::api;
  Context context;
  const Type byte = context.bitvector(8);
  const Type bytes = declare_datatype(context, "Bytes", {{"nil"}, {"cons", {{"head", byte}, {"tail", "Bytes"}}}});
  const Term b = context.variable("b", byte);
  const Term list = construct(bytes, "cons", {b, construct(bytes, "nil")});

  SmtSolver solver(context);
  solver.add(field(list, "head") + 200 == 0);
  if (solver.check() != Answer::sat) return 1;
  std::cout << solver.model().value(list) << '\n'; // (cons (_ bv56 8) nil)
  return solver.model().value(b).to_int64() == 56 ? 0 : 1;
}
