#include "solver/interpolate.hpp"
#include "solver/term/traverse.hpp"
#include "src/witness/lift_model.hpp"
#include "tests/witness/bench.hpp"

#include <doctest/doctest.h>

using namespace trawl;
using namespace trawl::test;

namespace {

constexpr const char *even = "(declare-fun |is even| (Int) Bool) (assert (|is even| 0))"
                             "(assert (forall ((x Int)) (=> (|is even| x) (|is even| (+ x 2)))))"
                             "(assert (=> (|is even| 7) false))";

/// Two inlined predicates lie on the loop of P, which stays at or above 0.
constexpr const char *detour =
    "(declare-fun P (Int) Bool) (declare-fun Q (Int Int) Bool) (declare-fun R (Int Int) Bool) (assert (P 0))"
    "(assert (forall ((x Int) (y Int) (z Int)) (=> (and (P x) (< x (* 2 z)) (< (* 3 z) y)) (Q x y))))"
    "(assert (forall ((x Int) (y Int) (z Int)) (=> (and (Q x y) (< y (* 2 z)) (< (* 3 z) x 1000)) (R y x))))"
    "(assert (forall ((x Int) (y Int) (z Int)) (=> (and (Q x y) (< y (* 5 z)) (< (* 3 z) 1000)) (R z y))))"
    "(assert (forall ((x Int) (y Int) (z Int) (w Int)) (=> (and (R x y) (< x (* 2 z)) (< (* 3 z) (+ w y) (* 2 w))) (P "
    "w))))"
    "(assert (forall ((x Int)) (=> (and (P x) (< x 0)) false)))";

} // namespace

TEST_CASE("a model is accepted only if it satisfies every clause") {
  Bench bench(even);
  TermStore &terms = bench.terms;
  const Var x = terms.fresh(Sort::integer);
  const auto fault = [&](Formula formula) { return bench.fault(Interpretation{{{{x}, formula}}}).value_or(""); };
  CHECK(fault(terms.divides(2, x)) == "");
  CHECK(fault(Formula::constant(false)).starts_with("the model violates assertion 1"));
  CHECK(fault(terms.divides(4, x)).starts_with("the model violates assertion 2"));
  CHECK(fault(terms.ge(x, 0)).starts_with("the model violates assertion 3"));
  CHECK(bench.fault(Interpretation{}));
  CHECK(bench.fault(Interpretation{{{{}, {}}}}));
  CHECK(bench.fault(Interpretation{{{{terms.fresh(Sort::boolean)}, {}}}}));
}

TEST_CASE("models with exists are printed and checked, complemented or not") {
  Bench bench(even);
  TermStore &terms = bench.terms;
  const Var x = terms.fresh(Sort::integer), k = terms.fresh(Sort::integer);
  const auto model = [&](std::int64_t factor, std::int64_t offset, bool complemented) {
    return Interpretation{{{{x}, terms.eq(x, Linear(k) * factor + offset), complemented}}};
  };
  CHECK(bench.fault(model(2, 0, false)) == std::nullopt);
  CHECK(bench.fault(model(2, 1, true)) == std::nullopt);
  CHECK(bench.fault(model(4, 0, false)));
  CHECK(bench.fault(model(4, 3, true)));
  CHECK(bench.text(model(2, 1, true)) ==
        "(\n  (define-fun |is even| ((x0 Int)) Bool (forall ((e0 Int)) (not (= x0 (+ (* 2 e0) 1)))))\n)\n");
}

TEST_CASE("inlined predicates get quantifier-free definitions, or keep their quantifiers when effort runs out") {
  Bench bench(detour);
  TermStore &terms = bench.terms;
  const passes::Simplified simplified = passes::simplify(bench.context, bench.system, {});
  REQUIRE(simplified.layout.system.locations.size() == 1);
  const Var x = simplified.layout.system.state.at(0), k = terms.fresh(Sort::integer);
  const auto near_k = [&](Formula rest) {
    return terms.conjunction({terms.le(Linear(k) * 2, x), terms.le(x, Linear(k) * 2 + 1), rest});
  };
  for (const Invariant &invariant :
       {Invariant{terms.ge(x, 0)}, Invariant{near_k(terms.ge(k, 0))}, Invariant{near_k(terms.lt(k, 0)), true}})
    for (const std::uint64_t effort : {witness::usual_effort, std::uint64_t{0}}) {
      const Interpretation model = witness::lift_model(bench.context, simplified, {invariant}, effort);
      INFO(bench.text(model));
      CHECK(bench.fault(model) == std::nullopt);
      CHECK((bench.text(model).find("((e0 ") != std::string::npos) == (effort == 0));
    }
}

TEST_CASE("an interpolant keeps only what separates the sides") {
  Bench bench("(set-logic HORN)");
  TermStore &terms = bench.terms;
  const Var x = terms.fresh(Sort::integer), y = terms.fresh(Sort::integer);
  const auto all = [](Var) { return true; };
  const Formula a = terms.conjunction({terms.eq(x, 3), terms.eq(y, 5)});
  CHECK(interpolate(bench.context, a, terms.gt(x, 8), all) == terms.le(x, 8));
  CHECK(interpolate(bench.context, a, terms.gt(x, 2), all) == std::nullopt);
  const std::vector hints{terms.le(x, 6), terms.le(x, 1), terms.le(y, 9)};
  CHECK(interpolate(bench.context, a, terms.gt(x, 8), all, hints) == terms.le(x, 6));
}

TEST_CASE("a model costs nothing until it is asked for") {
  Bench bench(detour);
  bench.options.check = bench.options.engine.check = false;
  Solution solution = bench.solve();
  REQUIRE(solution.answer() == Answer::sat);
  CHECK(!bench.statistics.snapshot().seconds.contains("witness.model"));
  CHECK(bench.fault(solution.witness(bench.context)) == std::nullopt);
  CHECK(bench.statistics.snapshot().seconds.contains("witness.model"));
}

TEST_CASE("a stopped budget gives unknown with its reason") {
  Bench bench(detour);
  bench.budget.stop("stopped");
  const Solution solution = bench.solve();
  CHECK(solution.answer() == Answer::unknown);
  CHECK(solution.reason() == "stopped");
}
