// Systems that each need one technique. Every answer is confirmed by the kernel, before and after it is printed.
#include "tests/temporal/bench.hpp"

#include <set>

namespace trawl::test {
namespace {

const std::string enter = "(rule (start x y z) (a x y z))";

std::string alone(const std::string &engine, const std::string &text) {
  Transitions bench(text);
  for (const std::string name : {"ranks", "safety", "trl", "recurrence"})
    bench.configuration.set("termination." + name, name == engine ? "1" : "0");
  return bench.answer();
}

TEST_CASE("each engine of termination proves nested loops, phases, and counters that change places") {
  const std::string phases = ari(enter + "(rule (a x y z) (a (+ x y) (- y 1) z) :guard (> x 0))");
  for (const char *engine : {"ranks", "safety", "trl"})
    for (const std::string &text : {input_file("nested.ari"), input_file("swap.ari"), phases}) {
      CAPTURE(engine);
      CAPTURE(text);
      CHECK(alone(engine, text) == "YES");
    }
}

TEST_CASE("ranks use invariants, three phases, and refined control flow") {
  for (const char *rules : {
           "(rule (start x y z) (a x y z) :guard (>= x 0)) (rule (a x y z) (a (- x 1) y z) :guard (distinct x 0))",
           "(rule (start x y z) (a x y z)) (rule (a x y z) (a (+ x y) (+ y z) (- z 1)) :guard (> x 0))",
           ("(rule (start x y z) (a x y z)) (rule (a x y z) (a (+ x 1) y z) :guard (and (> z 0) (< x y)))"
            "(rule (a x y z) (a (- x 1) y z) :guard (and (<= z 0) (> x 0)))"),
           "(rule (start x y z) (a x y z)) (rule (a x y z) (a (- 10 (* 2 x)) y z) :guard (>= x 0))",
           "(rule (start x y z) (a x y z)) (rule (a x y z) (a (div x 2) y z) :guard (> x 0))",
       }) {
    CAPTURE(rules);
    CHECK(alone("ranks", ari(rules)) == "YES");
  }
}

TEST_CASE("TRL does not take a loop that stands still for one that falls") {
  const std::string text = ari("(rule (start x y z) (a x 0 z) :guard (> x 0))"
                               "(rule (a x y z) (a (- x 1) 1 z) :guard (and (> x 0) (= y 0)))"
                               "(rule (a x y z) (a x y z) :guard (= y 1))");
  CHECK(alone("trl", text) == "MAYBE");
  CHECK(Transitions(text).answer() == "NO");
}

TEST_CASE("recurrent sets are found for growth, alternation, choices, products and nested loops") {
  for (const std::string &rules : {
           enter + "(rule (a x y z) (a (+ x y) (+ y z) z) :guard (and (> x 0) (> z 0)))",
           enter + "(rule (a x y z) (a (- 1 x) y z) :guard (> x 5)) (rule (a x y z) (a (- 2 x) y z) :guard (< x 0))",
           enter + "(rule (a x y z) (a u y z) :guard (and (> x y) (exists ((k Int)) (and (> k x) (= u (* 2 k))))))",
           enter + "(rule (a x y z) (a (* x x) y z) :guard (> x 1))",
           std::string("(rule (start x y z) (a 1 0 z)) (rule (a x y z) (b (+ x 1) x z))"
                       "(rule (b x y z) (b x (- y 1) z) :guard (> y 0)) (rule (b x y z) (a x y z) :guard (= y 0))"),
       }) {
    CAPTURE(rules);
    CHECK(alone("recurrence", ari(rules)) == "NO");
  }
}

TEST_CASE("a stem is written out, unless it is very long") {
  const auto counts_to = [](const std::string &bound) {
    return ari("(rule (start x y z) (a 0 y z)) (rule (a x y z) (a (+ x 1) (+ y 2) z) :guard (< x " + bound +
               ")) (rule (a x y z) (b x y z) :guard (= x " + bound + ")) (rule (b x y z) (b x y z))");
  };
  for (const std::string bound : {"700", "1000000000000"}) {
    Transitions bench(counts_to(bound));
    CHECK(bench.answer() == "NO");
    CHECK((bench.proof.find("(repeat") != std::string::npos) == (bound.size() > 3));
  }
}

TEST_CASE("a cycle that cannot be reached does not count") {
  CHECK(Transitions(
            ari("(rule (start x y z) (a 0 0 z)) (rule (a x y z) (a (+ x 1) (+ y x) z) :guard (< x 5))"
                "(rule (a x y z) (b x y z) :guard (= y 7)) (rule (b x y z) (b x y z)) (rule (c x y z) (c x y z))"))
            .answer() == "YES");
}

TEST_CASE("systems without rules, without arguments, or with a rule back to the entry") {
  CHECK(Transitions(ari("")).answer() == "YES");
  CHECK(Transitions("(fun f Int) (entrypoint f) (rule f f)").answer() == "NO");
  CHECK(Transitions("(fun f Int) (fun |g'| (-> Int Int)) (entrypoint f) (rule f (|g'| 3))").answer() == "YES");
  CHECK(Transitions(ari("(rule (start x x z) (start (- x 1) y z) :guard (> x 0))")).answer() == "YES");
  CHECK(Transitions(ari("(rule (start (+ x 1) y 0) (start x y 0))")).answer() == "NO");
}

TEST_CASE("a rule that changes nothing is a step, although its clause says nothing") {
  Transitions horn("(declare-fun p (Int) Bool) (assert (p 0)) (assert (forall ((x Int)) (=> (p x) (p x))))");
  CHECK(horn.answer() == "NO");
  Transitions bare("(fun f Int) (entrypoint f) (rule f f) (rule f f :guard false)");
  CHECK(bare.verdict("(nontermination (stem (0 f) (1 f)) (recurrent f () true))") == "valid");
  CHECK(bare.verdict("(nontermination (stem (0 f) (2 f)) (recurrent f () true))").starts_with("invalid"));
}

TEST_CASE("no answer depends on the result of a division by zero") {
  const std::string text = ari(enter + "(rule (a x y z) (a x y z) :guard (= (div 1 0) 5))");
  for (const bool check : {false, true}) {
    Transitions bench(text);
    bench.configuration.solve.check = check;
    CHECK(bench.answer(3000000) == "MAYBE");
  }
}

TEST_CASE("linear Horn clauses are asked the same question, with any sorts") {
  const auto loop = [](const std::string &sort, const std::string &step) {
    return "(declare-fun start (" + sort + " Bool) Bool) (assert (forall ((x " + sort + ")) (start x true)))" +
           "(assert (forall ((x " + sort + ") (y " + sort + ") (b Bool)) (=> (and (start x b) " + step +
           ") (start y (not b))))) (assert (forall ((x " + sort + ")) (not (start x false)))) (check-sat)";
  };
  CHECK(Transitions(loop("Int", "(> x 0) (= y (ite b (+ x 1) (- x 2)))")).answer() == "YES");
  CHECK(Transitions(loop("Int", "(> x 0) (= y (ite b (+ x 2) (- x 2)))")).answer() == "NO");
  CHECK(Transitions(loop("Real", "(> x 0.0) (= y (- x 0.25))")).answer() == "YES");
  CHECK(Transitions(loop("Real", "(> x 0.0) (= y (/ x 2.0))")).answer() == "NO");
  CHECK(Transitions(loop("(_ BitVec 8)", "(bvult x #xf0) (= y (bvadd x #x01))")).answer() == "YES");
  CHECK(Transitions(loop("(_ BitVec 8)", "(bvule x #xff) (= y (bvadd x #x01))")).answer() == "NO");
  CHECK(Transitions(loop("(Array Int Int)", "(= y (store x 0 1))")).answer() == "NO");
}

TEST_CASE("Horn clauses that are no transitions are refused") {
  const auto refusal = [](const std::string &assertion) {
    return error_of(
        [&] { Transitions("(declare-fun p (Int) Bool) (declare-const c Int)\n(assert " + assertion + ")"); });
  };
  CHECK(refusal("(=> (and (p 1) (p 2)) (p 3))").ends_with("termination of a clause that is not linear"));
  CHECK(refusal("(and (p 1) (p 2))").ends_with("termination of an assertion that is not one clause"));
  CHECK(refusal("(p c)").ends_with("termination of clauses with a free constant or a function"));
  CHECK(refusal("(not (and (p 1) (p 2)))") == "none");
}

TEST_CASE("with one job, a run repeats exactly") {
  std::set<std::pair<std::string, std::uint64_t>> runs;
  for (int i = 0; i < 2; ++i) {
    Transitions bench(input_file("past-zero.ari"));
    CHECK(bench.answer() == "NO");
    runs.emplace(bench.proof, bench.budget.spent());
  }
  CHECK(runs.size() == 1);
}

} // namespace
} // namespace trawl::test
