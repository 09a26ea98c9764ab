#include "solver/qe.hpp"
#include "solver/term/equalities.hpp"
#include "solver/term/substitution.hpp"
#include "solver/term/traverse.hpp"
#include "tests/solver/effort.hpp"

#include <doctest/doctest.h>

#include <algorithm>

namespace trawl::test {
namespace {

/// A random formula over two kept integers and a kept Boolean, and as many others.
struct Projected : Fixture {
  explicit Projected(std::uint32_t seed) : random(terms, seed) {
    vary(options, random, seed);
    for (int i = 0; i < 4; ++i) random.integers.push_back(integer());
    for (int i = 0; i < 2; ++i) random.booleans.push_back(boolean().var());
    kept = {random.integers[0], random.integers[2], random.booleans[0]};
    formula = all({random.formula(2), random.formula(1), random.literal(), random.literal()});
  }

  /// Whether the formula has a model with these values of the kept variables.
  bool extends(const Valuation &values) {
    Substitution fix(terms);
    for (const Var var : kept) fix.assign(var, values(var));
    return satisfiable(fix(formula));
  }

  Model random_point() {
    Model point;
    for (const Var var : kept) point.set(var, var.is_bool() ? random.between(0, 1) : random.between(-8, 8));
    return point;
  }

  Generator random;
  std::vector<Var> kept;
  Keep keep = [this](Var var) { return std::ranges::count(kept, var) > 0; };
  Formula formula;
};

} // namespace

TEST_CASE("cvp is a cube over the kept variables that holds in the model and implies the projection") {
  for (std::uint32_t seed = 0; seed < 400; ++seed) {
    CAPTURE(seed);
    Projected test(seed);
    Solver solver(test.context);
    if (!solver.satisfiable(test.formula)) continue;
    CHECK(test.implies(test.all(solver.implicant(test.formula)), test.formula));
    const Cube cube = cvp(test.context, test.formula, solver.model(), test.keep);
    const Formula projected = test.all(cube);
    CHECK(std::ranges::all_of(cube, &Formula::is_literal));
    CHECK(std::ranges::all_of(variables(projected), test.keep));
    CHECK(Evaluator(solver.model())(projected));
    for (int i = 0; i < 20; ++i)
      if (const Model point = test.random_point(); Evaluator(point)(projected)) CHECK(test.extends(point));
  }
}

TEST_CASE("cvp has a finite image, whose union is quantifier elimination") {
  for (std::uint32_t seed = 0; seed < 100; ++seed) {
    CAPTURE(seed);
    Projected test(seed);
    Formula eliminated;
    REQUIRE(test.budget.attempt(300000000, [&] { eliminated = qe(test.context, test.formula, test.keep); }));
    for (int i = 0; i < 20; ++i) {
      const Model point = test.random_point();
      CHECK(Evaluator(point)(eliminated) == test.extends(point));
    }
  }
}

TEST_CASE("eliminating defined variables keeps the projection, and its values extend models") {
  for (std::uint32_t seed = 0; seed < 500; ++seed) {
    CAPTURE(seed);
    Projected test(seed);
    std::vector<Solved> solved;
    const Formula rest = eliminate_defined(test.context, test.formula, std::not_fn(test.keep), &solved);
    CHECK(test.implies(test.formula, rest));
    Solver solver(test.context);
    if (!solver.satisfiable(rest)) continue;
    Model model;
    for (const Var var : variables(test.formula)) model.set(var, solver.value(var));
    for (auto last = solved.rbegin(); last != solved.rend(); ++last)
      model.set(last->var,
                last->var.is_bool() ? Integer(Evaluator(model)(last->formula)) : Evaluator(model)(last->term));
    CHECK(Evaluator(model)(test.formula));
  }
}

TEST_CASE_FIXTURE(Fixture, "the paper's sip takes every true literal, and the other one branch") {
  const Var x = integer();
  const Formula formula = any({terms.ge(x, 0), terms.ge(x, 3), terms.le(x, -4)});
  const Valuation five = [](Var) { return Integer(5); };
  options.sip = SolverOptions::sip_choice::all;
  CHECK(all(sip(context, formula, five)) == all({terms.ge(x, 0), terms.ge(x, 3)}));
  options.sip = SolverOptions::sip_choice::branch;
  CHECK(sip(context, formula, five).size() == 1);
}

} // namespace trawl::test
