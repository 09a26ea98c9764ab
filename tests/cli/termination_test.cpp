#include "tests/cli/process.hpp"

#include <doctest/doctest.h>

namespace trawl::test {
namespace {

std::string transition_example(const std::string &name) {
  return std::string(std::getenv("TRAWL_SOURCE")) + "/tests/temporal/inputs/" + name;
}

TEST_CASE("a transition system is recognised in a file, under gzip and on a pipe, unless --format says otherwise") {
  const std::string path = transition_example("nested.ari");
  CHECK(run({path}).out == "YES\n");
  CHECK(shell("gzip -c " + path + " | $TRAWL") == "YES\n");
  CHECK(run({"--format", "smtlib", path}).out != "YES\n");
  CHECK(contains(run({"--format", "ari"}, "(check-sat)").out, "1:2: 'check-sat' is not a command of the ARI format"));
  CHECK(run({"--format", "other", path}).status == 2);
}

TEST_CASE("a printed proof passes --check-witness for its system, and a wrong one does not") {
  const Scratch scratch;
  const std::string path = transition_example("past-zero.ari");
  const std::string proof = run({"--witness", "--check", path}).out;
  CHECK(proof.starts_with("NO\n(nontermination\n  (stem\n    (0 (start "));
  CHECK(run({"--check-witness", scratch.write("right", proof), path}).out == "valid proof of non-termination\n");
  const Ending wrong = run({"--check-witness", scratch.write("wrong", "(termination (ranks loop (x) x))"), path});
  CHECK(wrong.out == "invalid proof of termination: rule 1 raises a rank\n");
  CHECK(wrong.status == 1);
}

TEST_CASE("at a limit the answer is MAYBE") {
  const std::string collatz = "(fun f (-> Int Int)) (entrypoint f) (rule (f x) (f y) :guard (and (> x 1)"
                              " (or (= x (* 2 y)) (and (= (mod x 2) 1) (= y (+ (* 3 x) 1))))))";
  for (const char *limit : {"--ticks=1", "--ticks=1000000", "--timeout=0.1"}) {
    const Ending ending = run({limit, "--jobs", "2"}, collatz);
    CHECK(ending.out == "MAYBE\n");
    CHECK(ending.status == 0);
  }
}

TEST_CASE("--termination asks Horn clauses, and --engine trl has TRL answer") {
  const std::string loop = "(declare-fun p (Int) Bool) (assert (forall ((x Int)) (p x)))"
                           "(assert (forall ((x Int)) (=> (and (p x) (> x 0)) (p (- x 1))))) (check-sat)";
  CHECK(run({}, loop).out == "sat\n");
  const Ending ending = run({"--termination", "--engine", "trl", "--witness"}, loop);
  CHECK(ending.out.starts_with("YES\n"));
  CHECK(contains(ending.out, "(measures p (x0)"));
}

} // namespace
} // namespace trawl::test
