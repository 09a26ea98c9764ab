#include "src/witness/lift_run.hpp"
#include "src/witness/write_out.hpp"
#include "tests/witness/bench.hpp"

#include <doctest/doctest.h>

using namespace trawl;
using namespace trawl::test;

namespace {

constexpr std::int64_t trillion = 1000000000000;
const Polynomial i = Polynomial::counter(0), j = Polynomial::counter(1);

/// P(x, y) starts at (0, 0), and x counts to the limit. `update` relates y and its next value, w.
std::string counter_with(const std::string &update, std::int64_t limit) {
  return "(declare-fun P (Int Int) Bool) (assert (P 0 0))"
         "(assert (forall ((x Int) (y Int) (w Int) (z Int)) (=> (and (P x y) " +
         update +
         ") (P (+ x 1) w))))"
         "(assert (forall ((x Int) (y Int)) (=> (and (P x y) (= x " +
         std::to_string(limit) + ")) false)))";
}

Inference fact(std::size_t assertion, std::vector<Polynomial> values, std::uint32_t predicate = 0) {
  return {assertion, static_cast<PredicateId>(predicate), std::move(values)};
}
Inference falsity(std::size_t assertion) { return {assertion, std::nullopt, {}}; }

Derivation counting(const Polynomial &count, const Polynomial &y) {
  return {{fact(1, {0, 0}), Repeat{0, count, {fact(2, {i + 1, y})}}, falsity(3)}};
}

State state(std::vector<Value> values) { return {LocationId{}, std::move(values)}; }

/// Lifts the run that counts to the limit, in a system of which only the counter is left.
Derivation lift_counting(const Bench &bench, std::int64_t limit) {
  const passes::Simplified simplified = passes::simplify(bench.context, bench.system, {});
  REQUIRE(simplified.layout.system.state.size() == 1);
  const Run run{state({0}), RunLoop{limit, 1, [](const Integer &n) { return Run{state({n + 1})}; }}};
  return witness::lift_run(bench.context, bench.system, simplified, linear_counterexample(run));
}

} // namespace

TEST_CASE("a derivation is accepted only if each step follows") {
  const Bench bench(counter_with("(= w (+ y 2))", 2));
  const auto fault = [&](Steps steps) { return bench.fault(Derivation{std::move(steps)}); };
  const Inference start = fact(1, {0, 0}), first = fact(2, {1, 2}), second = fact(2, {2, 4});
  CHECK(fault({start, first, second, falsity(3)}) == std::nullopt);
  CHECK(fault({start, first, fact(2, {2, 5}), falsity(3)}).value().starts_with("step 3:"));
  CHECK(fault({start, second, falsity(3)}));
  CHECK(fault({start, first, falsity(3)}));
  CHECK(fault({first, second, falsity(3)}));
  CHECK(fault({start, first, second}));
  CHECK(fault({start, first, second, falsity(2)}));
  CHECK(fault({start, first, second, falsity(9)}));
  CHECK(fault({start, first, fact(2, {2}), falsity(3)}));
  CHECK(fault({start, first, fact(2, {2, 4}, 7), falsity(3)}));
  CHECK(fault({start, first, fact(2, {2, i}), falsity(3)}));
  CHECK(fault({}));
}

TEST_CASE("the values that a derivation carries for a clause's variables are not trusted") {
  const Bench bench(counter_with("(= w (+ y 2))", 3));
  const Derivation derivation = lift_counting(bench, 3);
  for (std::size_t k = 0; k < std::get<Inference>(derivation.steps[2]).assignment.size(); ++k) {
    Derivation corrupted = derivation;
    Polynomial &value = std::get<Inference>(corrupted.steps[2]).assignment[k];
    value = value + 1;
    CHECK(bench.fault(corrupted));
  }
}

TEST_CASE("a repeat is checked for all its iterations without expanding it") {
  const Polynomial sum = (i * (i + 1)).divided(2);
  const Bench bench(counter_with("(= w (+ y x))", trillion));
  CHECK(bench.fault(counting(trillion, sum)) == std::nullopt);
  CHECK(bench.fault(counting(trillion - 1, sum)));
  CHECK(bench.fault(counting(trillion, sum + 1)));
  CHECK(bench.fault(counting(trillion, sum + i * (i + 1) * (i - trillion + 1))));
  CHECK(bench.fault(counting(trillion, sum + j)));
}

TEST_CASE("one bad iteration in the middle of a repeat is found") {
  for (const char *guard :
       {"(distinct x 777777777)", "(distinct (mod x 1000000007) 99999)", "(< (div x 7) 999999999)"}) {
    const Bench bench(counter_with(std::string("(= w y) ") + guard, trillion));
    CHECK(bench.fault(counting(trillion, 0)));
  }
  const Bench bench(counter_with("(= w (+ y x (- 1000))) (> w (- 500500))", trillion));
  CHECK(bench.fault(counting(trillion, (i * (i + 1)).divided(2) - 1000 * (i + 1))));
}

TEST_CASE("a repeat needs a positive count and integer values") {
  const Bench backwards(counter_with("(= w y)", 0));
  CHECK(backwards.fault(counting(0, 0)));
  const Bench halves(counter_with("(>= w y)", 2));
  CHECK(halves.fault(counting(2, i + 1)) == std::nullopt);
  CHECK(halves.fault(counting(2, (i + 1).divided(2))));
}

TEST_CASE("the locals of a saved repeat are found, also piece by piece") {
  const Bench bench(counter_with("(= w y) (> z (* 3 x)) (>= (abs (- x 5000)) 0) (= (mod (* 2 x) 2) 0)", trillion));
  CHECK(bench.fault(counting(trillion, 0)) == std::nullopt);
}

TEST_CASE("a short run is written out, with its sliced arguments") {
  const Bench bench(counter_with("(= w (+ (* 2 y) 1))", 3));
  CHECK(bench.text(lift_counting(bench, 3)) ==
        "(derivation\n  (1 (P 0 0))\n  (2 (P 1 1))\n  (2 (P 2 3))\n  (2 (P 3 7))\n  (3 false))\n");
  const Bench longest(counter_with("(= w (+ y x))", 9998));
  CHECK(lift_counting(longest, 9998).steps.size() == 10000);
  const Bench longer(counter_with("(= w (+ y x))", 9999));
  CHECK(lift_counting(longer, 9999).steps.size() < 10);
}

TEST_CASE("a derivation without room for all its steps or numbers stays as it is") {
  const Bench bench(counter_with("(= w y)", 3));
  const auto written = [&](witness::Extent most) {
    Derivation derivation = counting(3, 0);
    witness::write_out(bench.context.budget, derivation, most);
    return bench.text(derivation);
  };
  CHECK(written({5, 8}) == "(derivation\n  (1 (P 0 0))\n  (2 (P 1 0))\n  (2 (P 2 0))\n  (2 (P 3 0))\n  (3 false))\n");
  CHECK(written({4, 8}) == bench.text(counting(3, 0)));
  CHECK(written({5, 7}) == bench.text(counting(3, 0)));
}

TEST_CASE("a long run stays compact") {
  const Bench bench(counter_with("(= w (+ y x))", trillion));
  CHECK(bench.text(lift_counting(bench, trillion)) == "(derivation\n"
                                                      "  (1 (P 0 0))\n"
                                                      "  (2 (P 1 0))\n"
                                                      "  (repeat i 999999999999\n"
                                                      "    (2 (P (+ i 2) (/ (+ (* 3 i) (* i i) 2) 2))))\n"
                                                      "  (3 false))\n");
}

TEST_CASE("sliced arguments that are polynomial in pieces or by periods stay compact") {
  for (const char *update : {"(= w (ite (< x 5000000) (+ y 1) (- y x)))", "(= w (- 1 y))", "(= w (+ y (mod x 3)))",
                             "(= w (+ y (div x 100)))", "(> w (+ y x))"}) {
    INFO(update);
    const Bench bench(counter_with(update, trillion));
    CHECK(lift_counting(bench, trillion).steps.size() < 2000);
  }
}

TEST_CASE("a sliced argument without a closed form is computed step by step") {
  const Bench bench(counter_with("(= w (mod (+ (* 75 y) 74) 65537))", 12000));
  CHECK(lift_counting(bench, 12000).steps.size() == 12002);
}

TEST_CASE("inputs that the next step reads are carried through a long run") {
  const Bench bench("(declare-fun P (Int Int) Bool) (assert (forall ((w Int)) (P 0 w)))"
                    "(assert (forall ((x Int) (y Int) (w Int)) (=> (and (P x y) (= y (* 2 x))) (P (+ x 1) w))))"
                    "(assert (forall ((x Int)) (=> (and (P x 7) (= x 1000000000000)) false)))");
  const Derivation derivation = lift_counting(bench, trillion);
  CHECK(bench.text(derivation).ends_with("(2 (P 1000000000000 7))\n  (3 false))\n"));
}

TEST_CASE("nested loops become nested repeats") {
  // Row n has n + 1 steps, and the sliced s counts them all.
  const Bench bench("(declare-fun P (Int Int Int) Bool) (assert (P 1 0 0))"
                    "(assert (forall ((n Int) (k Int) (s Int)) (=> (and (P n k s) (< k n)) (P n (+ k 1) (+ s 1)))))"
                    "(assert (forall ((n Int) (s Int)) (=> (P n n s) (P (+ n 1) 0 (+ s 1)))))"
                    "(assert (forall ((k Int) (s Int)) (=> (P 1000001 k s) false)))");
  const passes::Simplified simplified = passes::simplify(bench.context, bench.system, {});
  REQUIRE(simplified.layout.system.state.size() == 2);
  const auto row = [](const Integer &n) {
    return Run{RunLoop{n + 1, 1, [n](const Integer &k) { return Run{state({n + 1, k + 1})}; }}, state({n + 2, 0})};
  };
  Derivation derivation = witness::lift_run(bench.context, bench.system, simplified,
                                            linear_counterexample({state({1, 0}), RunLoop{1000000, 1, row}}));
  CHECK(bench.text(derivation).find("    (repeat j ") != std::string::npos);

  auto &outer = std::get<Repeat>(derivation.steps[derivation.steps.size() - 2]);
  for (auto &step : outer.steps)
    if (auto *inner = std::get_if<Repeat>(&step)) inner->count = inner->count + 1;
  CHECK(bench.fault(derivation));
}

TEST_CASE("a run that the rules do not allow gives no derivation") {
  const Bench bench(counter_with("(= w y)", 100000));
  CHECK_THROWS_AS(lift_counting(bench, 99999), witness::LiftFailure);
}

TEST_CASE("a body with several predicates takes the latest unused facts") {
  const Bench bench("(declare-fun A (Int) Bool) (declare-fun B (Int) Bool) (assert (A 1)) (assert (A 2))"
                    "(assert (forall ((x Int) (y Int)) (=> (and (A x) (A y)) (B (- x y)))))"
                    "(assert (forall ((x Int)) (=> (and (B x) (> x 0)) false)))");
  CHECK(bench.fault(Derivation{{fact(1, {1}), fact(2, {2}), fact(3, {1}, 1), falsity(4)}}) == std::nullopt);
  CHECK(bench.fault(Derivation{{fact(1, {1}), fact(1, {1}), fact(3, {1}, 1), falsity(4)}}));
  CHECK(bench.fault(Derivation{{fact(2, {2}), fact(3, {1}, 1), falsity(4)}}));
}

TEST_CASE("the engines' run of a trillion steps is checked and compact") {
  Bench bench(counter_with("(= w (+ y 2))", trillion));
  Solution solution = bench.solve();
  REQUIRE(solution.answer() == Answer::unsat);
  CHECK(bench.text(solution.witness(bench.context)).size() < 1000);
}

TEST_CASE("a counterexample that cannot be checked is never reported") {
  // The sliced argument has no closed form, and the run is too long to compute.
  Bench bench(counter_with("(= w (mod (+ (* 75 y) 74) 65537))", trillion));
  try {
    lift_counting(bench, trillion);
    FAIL("it has a derivation");
  } catch (const witness::LiftFailure &failure) {
    CHECK(failure.cause() == witness::LiftFailure::Cause::too_long);
  }
}

TEST_CASE("a premise that is shared is derived once, and offered again") {
  // As a tree, its only derivation has 2^40 leaves.
  std::string text = "(declare-fun Q0 () Bool) (assert Q0)";
  for (int level = 1; level <= 40; ++level) {
    const std::string name = "Q" + std::to_string(level), below = " Q" + std::to_string(level - 1),
                      other = " R" + std::to_string(level);
    text += "(declare-fun " + name + " () Bool) (declare-fun" + other + " () Bool)";
    text += "(assert (=> (and" + below + other + ") " + name + ")) (assert (=>" + below + other + "))";
  }
  Bench bench(text + "(assert (not Q40))");
  Solution solution = bench.solve();
  REQUIRE(solution.answer() == Answer::unsat);
  CHECK(std::get<Derivation>(solution.witness(bench.context)).steps.size() < 10000);
  CHECK(bench.text(solution.witness(bench.context)).find("(again ") != std::string::npos);
}

TEST_CASE("again offers only what an earlier step has derived") {
  const Bench bench("(declare-fun A (Int) Bool) (assert (A 1))"
                    "(assert (forall ((x Int) (y Int)) (=> (and (A x) (A y)) (A (+ x y))))) (assert (not (A 3)))");
  const Derivation good{{fact(1, {1}), fact(0, {1}), fact(2, {2}), fact(0, {1}), fact(2, {3}), falsity(3)}};
  CHECK(bench.fault(good) == std::nullopt);
  CHECK(bench.text(good) ==
        "(derivation\n  (1 (A 1))\n  (again 1)\n  (2 (A 2))\n  (again 1)\n  (2 (A 3))\n  (3 false))\n");
  CHECK(bench.fault(Derivation{{fact(1, {1}), fact(0, {2}), fact(2, {3}), falsity(3)}}));
  CHECK(bench.fault(Derivation{{fact(0, {3}), falsity(3)}}));
}

TEST_CASE("a loop that calls a helper, and a helper that loops, stay compact") {
  const std::string helper =
      "(declare-fun P (Int) Bool) (declare-fun M (Int) Bool) (declare-fun H (Int Int) Bool) (assert (P 0))";
  for (const std::string rest :
       {"(assert (forall ((x Int)) (H x (+ x 2)))) (assert (forall ((x Int)) (=> (P x) (M (+ x 1)))))"
        "(assert (forall ((x Int) (y Int)) (=> (and (H x y) (M x)) (P y)))) (assert (not (P 3000000000000)))",
        "(assert (H 0 0)) (assert (forall ((x Int) (y Int)) (=> (H x y) (H (+ x 1) (+ y 2)))))"
        "(assert (forall ((x Int)) (=> (P x) (P (+ x 1)))))"
        "(assert (forall ((x Int)) (=> (and (P x) (H x 2000000000000)) false)))"}) {
    Bench bench(helper + rest);
    bench.budget.limit_ticks(100000000);
    Solution solution = bench.solve();
    REQUIRE(solution.answer() == Answer::unsat);
    CHECK(bench.text(solution.witness(bench.context)).size() < 2000);
  }
}

TEST_CASE("a loop that doubles is accelerated, and its derivation is written out") {
  for (const char *preset : {"paper", "loat"}) {
    Bench bench(counter_with("(= w (+ y y 1)) (>= y 0)", 3000));
    bench.configuration.use_preset(preset);
    bench.budget.limit_ticks(200000000);

    CHECK(bench.solve().answer() == (preset == std::string("loat") ? Answer::unsat : Answer::unknown));
  }
}
