// The kernel on saved proofs, and on damaged ones.
#include "tests/temporal/bench.hpp"

namespace trawl::test {
namespace {

/// The verdict on an example's proof, with one part replaced.
std::string damaged(const std::string &name, const std::string &part, const std::string &replacement) {
  std::string proof = input_file(name + ".witness");
  REQUIRE(proof.find(part) != std::string::npos);
  proof.replace(proof.find(part), part.size(), replacement);
  std::string verdict;
  const std::string error = error_of([&] { verdict = Transitions(input_file(name + ".ari")).verdict(proof); });
  return error == "none" ? verdict : error;
}

TEST_CASE("the examples' proofs are valid, with or without their first line") {
  CHECK(damaged("nested", "YES", "YES") == "valid");
  CHECK(damaged("swap", "YES", "") == "valid");
  CHECK(damaged("past-zero", "NO", "NO") == "valid");
}

TEST_CASE("each condition on invariants and ranks is checked") {
  CHECK(damaged("nested", "(ranks start", "(invariant start (i j) (> i 0)) (ranks start") ==
        "invalid: the invariant of the entry is not true");
  CHECK(damaged("nested", "(> i 0)", "(> i 1)") == "invalid: rule 2 leaves the invariant");
  CHECK(damaged("nested", "0 i 0 j", "0 i 0 (- j)") == "invalid: rule 3 raises a rank");
  CHECK(damaged("nested", "0 i 0 j", "0 i 0") == "invalid: nothing falls on a cycle after inner");
  CHECK(damaged("nested", "0 i 0 j", "0 i 0 (- j 2)") == "invalid: nothing falls on a cycle after inner");
  CHECK(damaged("nested", "(invariant inner (i j) (> i 0))", "") == "invalid: rule 4 raises a rank");
  CHECK(damaged("nested", "(ranks start (i j) 1)", "") == "invalid: rule 1 raises a rank");
}

TEST_CASE("each condition on summaries and measures is checked") {
  CHECK(damaged("swap", "(> x 0)", "(> x 1)") == "invalid: rule 1 is not in the summary");
  CHECK(damaged("swap", "(and (< u x) (< v y))", "false") == "invalid: rule 1 leaves the summary from loop");
  CHECK(damaged("swap", "x y (+ x y)", "x") == "invalid: no measure of loop falls");
  CHECK(damaged("swap", "(measures loop (x y) x y (+ x y))", "") == "invalid: nothing falls on a cycle after loop");
}

TEST_CASE("a real rank must fall by a fixed amount") {
  Transitions halving("(declare-fun p (Real) Bool) (assert (p 1.0))"
                      "(assert (forall ((x Real)) (=> (and (p x) (> x 0.0)) (p (/ x 2.0)))))");
  CHECK(halving.verdict("(termination (ranks start () 1) (ranks p (x) 0 x))") ==
        "invalid: nothing falls on a cycle after p");
}

TEST_CASE("each condition on a stem and a recurrent set is checked") {
  const std::string stem = "invalid: the stem is no run into the recurrent set";
  CHECK(damaged("past-zero", "(< x 0)", "(< x 2)") == "invalid: a state at loop cannot stay in the recurrent set");
  CHECK(damaged("past-zero", "(< x 0)", "(= x (- 1))") == "invalid: a state at loop cannot stay in the recurrent set");
  CHECK(damaged("past-zero", "(< x 0)", "(< x (- 1))").starts_with(stem));
  CHECK(damaged("past-zero", "(recurrent loop (x) (< x 0))", "").starts_with(stem));
  CHECK(damaged("past-zero", "(loop (- 1))", "(loop (- 2))").starts_with(stem));
  CHECK(damaged("past-zero", "(1 (loop 1))", "(2 (loop 1))").starts_with(stem));
  CHECK(damaged("past-zero", "(0 (start 1)) (1 (loop 1))", "(0 (loop 1))").starts_with(stem));
  CHECK(damaged("past-zero", "(0 (start 1)) ", "") == "invalid: the stem does not start at the entry");
}

TEST_CASE("a proof that does not fit its system gets a located error") {
  CHECK(damaged("nested", "YES", "NO") == "2:1: expected (nontermination (stem ...) ...)");
  CHECK(damaged("nested", "ranks outer", "ranks other") == "5:10: 'other' is not a location");
  CHECK(damaged("nested", "outer (i j)", "outer (i)") == "5:16: 'outer' takes 2 names");
  CHECK(damaged("nested", "outer (i j)", "outer (i i)") == "5:19: 'i' is already declared");
  CHECK(damaged("nested", "ranks outer", "ranks inner") == "6:3: the proof has such a part already");
  CHECK(damaged("nested", "(> i 0)", "(> k 0)") == "3:29: 'k' is not declared");
  CHECK(damaged("nested", "0 i 1", "0 true") == "5:24: expected a number");
  CHECK(damaged("past-zero", "(2 (loop", "(3 (loop") == "3:37: there is no such rule");
  CHECK(damaged("past-zero", "(1 (loop", "(0 (loop") == "3:24: there is no such rule");
  CHECK(damaged("past-zero", "(< x 0)))", "(< x 0))) NO") == "4:33: there is more text after the proof");
}

} // namespace
} // namespace trawl::test
