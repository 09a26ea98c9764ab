// Reals: narrow gaps, beside integers, and inside arrays and datatypes.
#include "solver/project/project.hpp"
#include "solver/term/substitution.hpp"
#include "tests/solver/support.hpp"

#include <doctest/doctest.h>

namespace trawl::test {
namespace {

struct Reals : Fixture {
  Reals() { budget.limit_ticks(5000000); }

  Linear real(const char *name) { return terms.fresh(Sort::real, name); }
  Linear fraction(std::int64_t numerator, std::int64_t denominator) {
    return operations.constant(Sort::real, Value(Rational(numerator, denominator)));
  }
  Linear array(Sort index, Sort element, const char *name) {
    return terms.fresh(operations.sorts.array(index, element).value(), name);
  }
  /// As an assertion, which settles columns where an assumption does not.
  bool asserted(Formula formula) {
    Solver solver(context);
    solver.add(formula);
    return solver.satisfiable();
  }

  Operations &operations = terms.operations;
  Linear r = real("r"), s = real("s"), t = real("t"), x = integer("x"), y = integer("y"), z = integer("z");
};

} // namespace

TEST_CASE_FIXTURE(Reals, "a strict bound fits into any gap beside a fixed value") {
  for (const bool checked : {false, true}) {
    options.self_check = checked;
    for (Integer denominator = 10; denominator.bits() < 200; denominator *= 1000)
      CHECK(asserted(all({terms.eq(r * denominator, 1), terms.gt(r, s), terms.ge(s, t), terms.ge(t, 0)})));
    const auto between = [&](std::int64_t high, std::int64_t low) {
      return asserted(all({terms.eq(r * high, 1), terms.eq(t * low, 1), terms.gt(r, s), terms.gt(s, t)}));
    };
    CHECK(between(1999, 2000));
    CHECK(!between(2000, 2000));
    CHECK(!between(2000, 1999));
  }
}

TEST_CASE_FIXTURE(Reals, "an atom with an integer and a real does not hinder reasoning about parity") {
  const Formula odd_and_even = all({terms.eq(x, y * 2), terms.eq(x, z * 2 + 1)});
  CHECK(!asserted(all({terms.lt(r, integer()), odd_and_even})));
  CHECK(!asserted(all({terms.lt(r, x), odd_and_even})));
  Solver solver(context);
  solver.push();
  solver.add(terms.lt(x, r));
  REQUIRE(solver.satisfiable());
  solver.pop();
  CHECK(!solver.satisfiable(odd_and_even));
}

TEST_CASE_FIXTURE(Reals, "unbounded problems that tie integers through reals end") {
  CHECK(!asserted(all({terms.eq(r, y * 2), terms.eq(r, z * 2 + 1)})));
  CHECK(!asserted(all({terms.eq(r, x - y), terms.gt(r, 0), terms.lt(r, 1)})));
  CHECK(!asserted(all({terms.lt(x * 3, r), terms.lt(r, y * 3), terms.lt(y * 3, s), terms.le(s, x * 3 + 3)})));
  CHECK(asserted(
      all({terms.eq(r, x * 7 - y * 5), terms.gt(r * 100000000, 99999999), terms.lt(r * 100000000, 100000001)})));
}

TEST_CASE_FIXTURE(Reals, "arrays hold fractions, and have them as indices") {
  const Linear a = array(Sort::real, Sort::real, "a");
  Solver solver(context);
  solver.add(all({terms.eq(operations.select(a, fraction(1, 2)) * 3, 1), terms.eq(r * 2, 1)}));
  REQUIRE(solver.satisfiable());
  CHECK(Evaluator(solver.model(), &operations).exact(operations.select(a, r)) == Rational(1, 3));
  CHECK(!solver.satisfiable(terms.gt(operations.select(a, r), fraction(1, 3))));
  // An integer index is never that one.
  CHECK(!solver.satisfiable(terms.eq(operations.select(operations.store(a, x, 0), r), 0)));
  CHECK(solver.satisfiable(terms.eq(operations.select(operations.store(a, s, 0), r), 0)));
}

TEST_CASE_FIXTURE(Reals, "a fraction leaves the sum of an atom, and goes into an argument") {
  CHECK(terms.le(r, fraction(1, 2)) == terms.le(r * 2, 1));
  CHECK(terms.lt(x, fraction(1, 2)) == terms.le(x, 0));
  const Linear a = array(Sort::real, Sort::integer, "a");
  Substitution half(terms);
  half.assign(r.var(), Value(Rational(1, 2)));
  const Formula read = half(terms.gt(operations.select(a, r), r));
  CHECK(read == terms.ge(operations.select(a, fraction(1, 2)), 1));
  CHECK(shifted(terms, read, 1) == terms.ge(operations.select(a.var().at(1), fraction(1, 2)), 1));
}

TEST_CASE_FIXTURE(Reals, "where a real is wanted, an integer is printed as one") {
  const Linear a = array(Sort::real, Sort::real, "a");
  const Linear stored = operations.store(operations.store(a, x + 1, 2), r, fraction(-1, 2));
  CHECK(to_smtlib(
            stored, [&](Var var) { return describe(terms, var); }, &operations) ==
        "(store (store a (+ (to_real x) 1.0) 2.0) r (/ (- 1.0) 2.0))");
}

TEST_CASE_FIXTURE(Reals, "projecting an array of reals keeps what its elements say") {
  const Linear a = array(Sort::real, Sort::real, "a"), cell = operations.select(a, t);
  const Formula formula = all({terms.lt(r, cell), terms.lt(cell, s), terms.eq(t * 3, 1)});
  Solver solver(context);
  REQUIRE(solver.satisfiable(formula));
  const Keep keep = [&](Var var) { return var == r.var() || var == s.var(); };
  CHECK(all(cvp(context, formula, solver.model(), keep)) == terms.lt(r, s));
}

} // namespace trawl::test
