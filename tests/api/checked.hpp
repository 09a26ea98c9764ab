// Helpers for tests whose answers the kernel must confirm.
#pragma once

#include <trawl/horn.hpp>
#include <trawl/smt.hpp>
#include <trawl/theories.hpp>

#include <doctest/doctest.h>

#include <ostream>

namespace trawl::api {

inline Context checked_context() {
  Context context;
  context.set("check", "true");
  context.set("jobs", "1");
  context.set_ticks(300000000);
  return context;
}

inline Model model_of(const Context &context, const Term &formula) {
  SmtSolver solver(context);
  solver.add(formula);
  const Answer answer = solver.check();
  INFO(formula.to_string(), ": ", solver.reason());
  REQUIRE(answer == Answer::sat);
  Model model = solver.model();
  CHECK(model.value(formula).to_bool());
  return model;
}

inline bool is_valid(const Context &context, const Term &formula) {
  return SmtSolver(context).check({!formula}) == Answer::unsat;
}

/// Also checks the witness, once it has been saved and read again.
inline void expect_answer(HornSolver &solver, Answer expected) {
  const Answer answer = solver.solve();
  INFO(solver.reason());
  REQUIRE(answer == expected);
  const HornSolver::Check check = solver.check_witness(solver.witness());
  INFO(check.reason);
  CHECK(check.status == HornSolver::Check::Status::valid);
}

inline bool same(const Term &a, const Term &b) { return std::equal_to<Term>()(a, b); }

} // namespace trawl::api
