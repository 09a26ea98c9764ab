#include "tests/vmt/bench.hpp"

namespace trawl::test {
namespace {

/// A counter that falls to 0 and stays there.
Properties countdown() {
  return Properties(state("x") + behaviour("(>= x 0)", "(= x.next (ite (> x 0) (- x 1) 0))",
                                           {"(>= x 0) :invar", "(< x 9) :invar", "(= x 0) :live", "(> x 0) :live"}));
}

TEST_CASE("a proof of an invariant must be inductive, and imply the property") {
  Properties run = countdown();
  CHECK(run.verdict("safe (proof 0 (invariant (>= x 0)))") == "valid");
  for (const char *wrong : {"(proof 0)", "(proof 0 (invariant (> x 0)))", "(proof 1 (invariant (>= x 0)))",
                            "(proof 1 (invariant (< x.next 9)))"})
    CHECK(run.verdict(wrong).starts_with("invalid"));
}

TEST_CASE("a path starts in an initial state, takes steps, and ends in a bad state") {
  Properties run = countdown();
  CHECK(run.verdict("(counterexample 1 (path (state (x 10)) (state (x 9))))") == "valid");
  for (const char *wrong : {"(counterexample 0 (path (state (x (- 1)))))", "(counterexample 1 (path (state (x 8))))",
                            "(counterexample 1 (path (state (x 8)) (state (x 9))))", "(counterexample 1)"})
    CHECK(run.verdict(wrong).starts_with("invalid"));
}

TEST_CASE("ranks, a distance or a summary must account for each bad step") {
  Properties run = countdown();
  for (const std::string right : {"(ranks x)", "(distance x)", "(summary (and (> x 0) (< x.next x))) (measures x)"})
    CHECK(run.verdict("(proof 2 (invariant (>= x 0)) " + right + ")") == "valid");
  CHECK(run.verdict("(proof 2 (invariant (> x 0)) (ranks x))") == "invalid: an initial state violates the invariant");
  CHECK(run.verdict("(proof 2 (invariant (distinct x (- 1))) (ranks x))").starts_with("invalid"));
  CHECK(run.verdict("(proof 2 (ranks x.next))") == "invalid: a part of the witness speaks of more than the state");
  CHECK(run.verdict("(proof 2 (invariant (>= x 0)) (summary (= x.next (- x 1))) (measures x))") ==
        "invalid: a level step leaves the summary");
  for (const std::string wrong :
       {"", "(ranks x)", "(ranks (- x 1))", "(distance x)", "(summary true)", "(summary (<= x.next x)) (measures x)"})
    CHECK(run.verdict("(proof 3 (invariant (>= x 0)) " + wrong + ")").starts_with("invalid"));
}

TEST_CASE("a step that is not bad must raise neither a rank nor the distance") {
  Properties run(state("x") + behaviour("(= x 0)", "(= x.next (- 1 x))", {"(= x 0) :live"}));
  CHECK(run.verdict("(proof 0 (invariant (<= 0 x 1)) (ranks x))").starts_with("invalid"));
  CHECK(run.verdict("(proof 0 (invariant (<= 0 x 1)) (distance x))").starts_with("invalid"));
}

TEST_CASE("a loop or a recurrent set must go on for ever, with bad steps") {
  Properties run = countdown();
  const std::string path = " (path (state (x 1)) (state (x 0))) ";
  CHECK(run.verdict("(counterexample 3" + path + "(loop (state (x 0))))") == "valid");
  CHECK(run.verdict("(counterexample 3" + path + "(recurrent (>= x 0)) (distance x))") == "valid");
  CHECK(run.verdict("(counterexample 3" + path + ")") == "invalid: there is neither a loop nor a recurrent set");
  CHECK(run.verdict("(counterexample 3" + path + "(loop (state (x 0)) (state (x 1)) (state (x 0))))") ==
        "invalid: the loop has a step that the system lacks");
  for (const std::string &wrong : std::vector<std::string>{
           "2" + path + "(loop (state (x 0)))", "2 (path (state (x 1))) (loop (state (x 1)))",
           "3 (path (state (x 1))) (loop (state (x 0)))", "2" + path + "(recurrent (>= x 0)) (distance x)",
           "2 (path (state (x 1))) (recurrent (> x 0))", "3" + path + "(recurrent false)"})
    CHECK(run.verdict("(counterexample " + wrong + ")").starts_with("invalid"));
}

TEST_CASE("a malformed witness gets a located error") {
  Properties run = countdown();
  const auto error = [&](const std::string &text) { return error_of([&] { run.verdict(text); }); };
  CHECK(error("unknown") == "1:1: a witness is missing");
  CHECK(error("safe (counterexample 1)") == "1:6: expected (proof INDEX ...)");
  CHECK(error("(proof 7)") == "1:8: there is no such property");
  CHECK(error("(proof 2 (ranks true))") == "1:17: expected a number");
  CHECK(error("(counterexample 1 (path (state (y 1))))") == "1:32: expected the value of 'x'");
}

} // namespace
} // namespace trawl::test
