// `--check`, `--check-witness` and `--obligations`, as a user sees them.
#include "tests/cli/process.hpp"

#include <doctest/doctest.h>

namespace trawl::test {
namespace {

/// A box counts up by two.
std::string box_reaches(const std::string &value) {
  return "(set-logic HORN) (declare-datatypes ((Box 1)) ((par (T) ((box (content T)))))) (declare-fun P ((Box Int)) "
         "Bool)"
         "(assert (P (box 0))) (assert (forall ((b (Box Int))) (=> (P b) (P (box (+ (content b) 2))))))"
         "(assert (not (P (box " +
         value + ")))) (check-sat)";
}

/// The answers to a script of claims, as Trawl gives them or as the script expects them.
std::string answers(const std::string &claims) { return run({}, claims).out; }
std::string expected(const std::string &claims) {
  const std::string mark = "(set-info :status ";
  std::string lines;
  for (std::size_t at = claims.find(mark); at != std::string::npos; at = claims.find(mark, at + 1))
    lines += claims.substr(at + mark.size(), claims.find(')', at) - at - mark.size()) + "\n";
  return lines;
}

TEST_CASE("--check has the kernel confirm both answers to a plain script") {
  const Ending ending =
      run({"--check", "--stats=json"},
          "(declare-const x Int) (assert (forall ((k Int)) (distinct x (* 2 k)))) (check-sat)"
          "(push 1) (assert (= (mod x 4) 2)) (check-sat) (pop 1) (check-sat-assuming ((= (div x 0) 3)))");
  CHECK(ending.out == "sat\nunsat\nsat\n");
  CHECK(contains(ending.err, "\"check.confirmed\":3"));
}

TEST_CASE("--check-witness takes a script's model, and tells invalid from undecided") {
  const Scratch scratch;
  const auto verdict = [&](const std::string &witness, const std::string &script) {
    const Ending ending = run({"--check-witness", scratch.write("witness", witness)}, script);
    CHECK(ending.status == (ending.out.starts_with("valid") ? 0 : 1));
    return ending.out;
  };
  const std::string script = "(declare-const x Int) (assert (< 3 x 5)) (check-sat)";
  CHECK(verdict(run({"--model"}, script).out, script) == "valid model\n");
  CHECK(verdict("((define-fun x () Int 5))", script) == "invalid model: the model violates assertion 1 on line 1\n");
  CHECK(verdict("(derivation (1 false))", "(set-logic HORN) (assert (distinct (div 1 0) 5))") ==
        "undecided derivation: a counterexample depends on division by zero, which is unspecified\n");
}

TEST_CASE("--obligations writes claims that have their expected answers") {
  const Scratch scratch;
  const std::string file = scratch.path("claims");
  const std::string counting =
      "(declare-fun P (Int) Bool) (assert (P 0)) (assert (forall ((x Int)) (=> (P x) (P (+ x 1)))))"
      "(assert (not (P 1000000000))) (check-sat)";
  for (const std::string &input :
       {box_reaches("5"), box_reaches("4"), counting,
        std::string("(declare-const x Int) (assert (> x 3)) (check-sat) (assert (< x 4)) (check-sat)")}) {
    CAPTURE(input);
    CHECK(run({"--obligations", file}, input).status == 0);
    const std::string claims = read_file(file);
    CHECK(contains(expected(claims), "unsat\n"));
    CHECK(answers(claims) == expected(claims));
  }
}

TEST_CASE("the claims of a wrong witness show its fault") {
  const Scratch scratch;
  const std::string file = scratch.path("claims");
  const std::string saved = scratch.write("witness", "((define-fun P ((b (Box Int))) Bool (< (content b) 5)))");
  CHECK(run({"--obligations", file, "--check-witness", saved}, box_reaches("5")).status == 1);
  CHECK(answers(read_file(file)) == "unsat\nsat\nunsat\n");
  const std::string halves =
      scratch.write("halves", "(derivation (1 (P 0)) (repeat i (/ 5 2) (2 (P (+ i i 2)))) (3 false))");
  CHECK(run({"--obligations", file, "--check-witness", halves},
            "(declare-fun P (Int) Bool) (assert (P 0)) (assert (forall ((x Int)) (=> (P x) (P (+ x 2)))))"
            "(assert (not (P 5)))")
            .status == 1);
  CHECK(answers(read_file(file)) == "sat\n");
  CHECK(contains(run({"--obligations", saved, "--check-witness", saved}, box_reaches("5")).out, "would overwrite"));
}

} // namespace
} // namespace trawl::test
