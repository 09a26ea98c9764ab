#include <trawl/horn.hpp>
#include <trawl/smt.hpp>

#include <doctest/doctest.h>

namespace trawl::api {
namespace {

TEST_CASE("reals have exact values, strictly between integers") {
  Context context;
  const Term x = context.variable("x", Sort::real), n = context.variable("n");
  SmtSolver solver(context);
  solver.add(3 * x == 1 && n < x && x < n + Term(1) / 2);
  REQUIRE(solver.check() == Answer::sat);
  CHECK(solver.model().value(x / 2).to_string() == "(/ 1.0 6.0)");
  CHECK(solver.model().value(n).to_int64() == 0);
  CHECK(solver.check({x >= Term(1) / 2}) == Answer::unsat);
}

TEST_CASE("arrays are read, written and compared") {
  Context context;
  const Type type = context.array(Sort::integer, Sort::integer);
  const Term a = context.variable("a", type), i = context.variable("i");
  CHECK(a.type().to_string() == "(Array Int Int)");
  CHECK_THROWS_AS(a + 1, std::invalid_argument);
  CHECK_THROWS_AS(select(a, a), std::invalid_argument);
  SmtSolver solver(context);
  solver.add(a == store(filled(type, 7), i, 1) && select(a, 3) != 7);
  REQUIRE(solver.check() == Answer::sat);
  CHECK(solver.model().value(a).to_string() == "(store ((as const (Array Int Int)) 7) 3 1)");

  HornSolver horn(context);
  const Predicate p = horn.declare_typed("P", {type, Sort::integer});
  horn.add_rule({}, true, p(filled(type, 0), 0));
  horn.add_rule({p(a, i)}, true, p(store(a, i, i), i + 1));
  horn.add_query({p(a, i)}, select(a, 2) == 2);
  REQUIRE(horn.solve() == Answer::unsat);
  CHECK(select(horn.derivation()[3].fact.value().arguments[0], 1).to_int64() == 1);
}

TEST_CASE("the datatypes of clauses in SMT-LIB can be taken apart") {
  Context context;
  HornSolver horn(context, "(declare-datatype Box ((empty) (full (item Int)))) (declare-fun P (Box) Bool)"
                           "(assert (P (full 4))) (assert (not (P empty)))");
  REQUIRE(horn.solve() == Answer::sat);
  const Term box = context.variable("box", horn.types("P").at(0));
  const Term meaning = horn.interpretation({"P", {box}});
  SmtSolver solver(context);
  CHECK(solver.check({meaning, has_constructor(box, "empty")}) == Answer::unsat);
  CHECK(solver.check({!meaning, has_constructor(box, "full"), field(box, "item") == 4}) == Answer::unsat);
}

} // namespace
} // namespace trawl::api
