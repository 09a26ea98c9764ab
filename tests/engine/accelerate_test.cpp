#include "src/engine/accel/under_approximation.hpp"
#include "tests/engine/support.hpp"

#include <doctest/doctest.h>

namespace trawl::test {
namespace {

struct Accelerated : System {
  /// Whether the loop's acceleration leads from `init` to `goal`. Its run must be one of the loop.
  bool reaches(Formula init, Formula loop, Formula goal) {
    define(init, loop, goal);
    const SafetyProblem problem(terms, system);
    const Segment body = single_step(problem, loop);
    const Segment segment = repeated(context, problem, body, accelerate(context, problem, body, Growth::exponential));
    Solver solver(context);
    solver.add(all({init, segment.formula, shifted(terms, goal, 1)}));
    if (solve_with_products(context, solver, segment.products) != Answer::sat) return false;
    CHECK(is_counterexample(expand(problem, {segment}, solver)));
    return true;
  }
  Formula at(std::int64_t a, std::int64_t b, std::int64_t c) {
    return all({terms.eq(w, a), terms.eq(x, b), terms.eq(y, c)});
  }
};

} // namespace

TEST_CASE_FIXTURE(Accelerated, "a guard bounds the iterations of a counting loop") {
  const Formula loop = all({terms.lt(x, 1000), steps(x, x + 2)});
  CHECK(reaches(terms.zero(x), loop, terms.eq(x, 1000)));
  CHECK(!reaches(terms.zero(x), loop, terms.eq(x, 1002)));
  CHECK(!reaches(terms.zero(x), loop, terms.eq(x, 999)));
}

TEST_CASE_FIXTURE(Accelerated, "sums of sums have polynomial closed forms") {
  const Formula loop = all({steps(w, w + 1), steps(x, Linear(x) + w), steps(y, Linear(y) + x)});
  CHECK(reaches(at(0, 0, 0), loop, at(1000, 499500, 166167000)));
  CHECK(!reaches(at(0, 0, 0), loop, at(1000, 499500, 166167001)));
}

TEST_CASE_FIXTURE(Accelerated, "a guard that fails between the ends is not jumped over") {
  const Formula loop = all({terms.ge(x, 0), steps(x, Linear(x) + w), steps(w, w + 1)});
  CHECK(reaches(at(0, 0, 0), loop, terms.eq(w, 100)));
  const Formula dips = at(-10, 54, 0);
  CHECK(!reaches(dips, loop, terms.eq(w, 100)));
  CHECK(reaches(dips, loop, terms.eq(w, -1)));
}

TEST_CASE_FIXTURE(Accelerated, "sign flips and swaps are accelerated by their period") {
  CHECK(reaches(at(0, 5, 0), all({steps(w, w + 1), steps(x, -Linear(x))}), at(100001, -5, 0)));
  const Formula swap = all({steps(w, w + 1), steps(x, y), steps(y, x)});
  CHECK(reaches(at(0, 1, 2), swap, at(100001, 2, 1)));
  CHECK(!reaches(at(0, 1, 2), swap, at(100001, 1, 2)));
}

TEST_CASE_FIXTURE(Accelerated, "a choice becomes a parameter, and a remainder stays between two multiples") {
  CHECK(
      reaches(at(0, 0, 0), all({steps(w, w + 1), terms.gt(next(x), x), terms.le(next(x), x + 7)}), at(1000, 5000, 0)));
  const Formula loop = all({!terms.divides(1000, x), steps(x, x + 1)});
  CHECK(reaches(terms.eq(x, 1), loop, terms.eq(x, 1000)));
  CHECK(!reaches(terms.eq(x, 1), loop, terms.eq(x, 1001)));
}

TEST_CASE("each model of the acceleration of a random loop is a run of it") {
  int deep = 0;
  for (std::uint32_t seed = 0; seed < 200; ++seed) {
    CAPTURE(seed);
    Accelerated test;
    Generator random(test.terms, seed);
    random.integers = {test.w, test.x, test.y};
    Cube loop{test.steps(test.w, test.w + 1), random.literal(), random.literal()};
    for (const Var var : {test.x, test.y})
      if (!random.one_in(6))
        loop.push_back(test.steps(var, Linear(var) * random.between(-1, 1) +
                                           Linear(random.pick(random.integers)) * random.between(0, 1) +
                                           random.between(-2, 2)));
    test.budget.attempt(5000000, [&] {
      deep +=
          test.reaches(test.terms.zero(test.w), test.all(loop), test.terms.eq(test.w, random.between(10, 20))) ? 1 : 0;
    });
  }
  CHECK(deep >= 40);
}

} // namespace trawl::test
