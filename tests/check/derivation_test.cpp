// Saved derivations, whole and damaged.
#include "tests/check/question.hpp"

#include <doctest/doctest.h>

using trawl::test::Question;

namespace {

/// P(x, y) starts at (0, 0), and x counts to the limit. `update` relates y and its next value, w.
std::string counting_to(const std::string &limit, const std::string &update) {
  return "(declare-fun P (Int Int) Bool) (assert (P 0 0))"
         "(assert (forall ((x Int) (y Int) (w Int) (z Int)) (=> (and (P x y) " +
         update + ") (P (+ x 1) w)))) (assert (forall ((y Int)) (not (P " + limit + " y))))";
}

const std::string a_trillion = "1000000000000", triangle = "(/ (* i (+ i 1)) 2)";

std::string repeated(const std::string &count, const std::string &y) {
  return "(derivation (1 (P 0 0)) (repeat i " + count + " (2 (P (+ i 1) " + y + "))) (3 false))";
}

} // namespace

TEST_CASE("each step of a saved derivation must follow") {
  Question question(counting_to("2", "(= w (+ y 2))"));
  CHECK(question.judge("(derivation (1 (P 0 0)) (2 (P 1 2)) (2 (P 2 4)) (3 false))") == "valid");
  CHECK(question.judge("(derivation (1 (P 0 0)) (2 (P 1 2)) (2 (P 2 5)) (3 false))").starts_with("invalid: step 3:"));
  CHECK(question.status("(derivation (1 (P 0 0)) (2 (P 2 4)) (3 false))") == "invalid");
  CHECK(question.status("(derivation (2 (P 1 2)) (2 (P 2 4)) (3 false))") == "invalid");
  CHECK(question.status("(derivation (1 (P 0 0)) (2 (P 1 2)) (2 (P 2 4)))") == "invalid");
  CHECK(question.status("(derivation (1 (P 0 0)) (2 (P 1 2)) (2 (P 2 4)) (9 false))") == "invalid");
}

TEST_CASE("a step may derive its own premise, and a fact may be offered again") {
  Question question(
      "(declare-fun A (Int) Bool) (assert (A 1))"
      "(assert (forall ((x Int) (y Int)) (=> (and (A x) (A y)) (A (- (+ x x) y))))) (assert (not (A 1)))");
  CHECK(question.judge("(derivation (1 (A 1)) (again 1) (2 (A 1)) (again 2) (3 false))") == "valid");
  CHECK(question.status("(derivation (1 (A 1)) (2 (A 1)) (3 false))") == "invalid");
}

TEST_CASE("a derivation chooses no unspecified value and no free constant") {
  Question quotient("(declare-fun P () Bool) (assert (=> (= (div 1 0) 5) P))"
                    "(assert (=> (and P (= (div 1 0) 6)) false))");
  CHECK(quotient.judge("(derivation (1 P) (2 false))") ==
        "undecided: a counterexample depends on division by zero, which is unspecified");
  Question constant("(declare-const c Int) (declare-fun P (Int) Bool) (assert (P c)) (assert (not (P 0)))");
  CHECK(constant.status("(derivation (1 (P 0)) (2 false))") == "undecided");
}

TEST_CASE("an unspecified value does no harm where the step holds whatever it is") {
  for (const std::string guard : {"(or (= y 0) (> (div x y) 0))", "(= (div x y) (div x 0))",
                                  "(or (> (mod x y) 0) (<= (mod x y) 3))", "(=> ((_ is some) none) (> (it none) 0))"}) {
    INFO(guard);
    Question question(
        "(declare-datatype Maybe ((none) (some (it Int)))) (declare-fun P (Int Int) Bool) (assert (P 1 0))"
        "(assert (forall ((x Int) (y Int)) (=> (and (P x y) " +
        guard + ") false)))");
    CHECK(question.judge("(derivation (1 (P 1 0)) (2 false))") == "valid");
  }
}

TEST_CASE("a saved step gets values that avoid what is unspecified, if there are any") {
  Question question("(declare-fun P (Int) Bool) (assert (P 1))"
                    "(assert (forall ((x Int) (z Int)) (=> (and (P x) (<= 0 z 9) (= (div x z) 0)) false)))");
  CHECK(question.judge("(derivation (1 (P 1)) (2 false))") == "valid");
}

TEST_CASE("a repeat is proved for all its iterations") {
  Question question(counting_to(a_trillion, "(= w (+ y x))"));
  CHECK(question.judge(repeated(a_trillion, triangle)) == "valid");
  CHECK(question.status(repeated("999999999999", triangle)) == "invalid");
  CHECK(question.status(repeated(a_trillion, "(+ 1 " + triangle + ")")) == "invalid");
  CHECK(question.status(repeated(a_trillion, "(* i (+ i 1))")) == "invalid");
}

TEST_CASE("guards of a repeat may be polynomials, and its other variables may go in pieces") {
  for (const std::string guard : {"(>= y 0)", "(>= y (- x 1))", "(< y 499999999999500000000000)",
                                  "(<= (* 2 y) (* x x))", "(> w (* 1000 (- x 1000)))", "(= z (abs (- x 5000)))",
                                  "(= (mod (* 2 y) 2) 0)", "(distinct y 2)", "(>= (+ (* y y) 5) (* 4 y))"}) {
    INFO(guard);
    Question question(counting_to(a_trillion, "(= w (+ y x)) " + guard));
    CHECK(question.judge(repeated(a_trillion, triangle)) == "valid");
  }
}

TEST_CASE("repeats nest, and take reals and bit-vectors") {
  Question rows("(declare-fun P (Int Int) Bool) (assert (P 1 0))"
                "(assert (forall ((n Int) (k Int)) (=> (and (P n k) (< k n)) (P n (+ k 1)))))"
                "(assert (forall ((n Int)) (=> (P n n) (P (+ n 1) 0)))) (assert (not (P 1000001 0)))");
  const auto nested = [](const std::string &count) {
    return "(derivation (1 (P 1 0)) (repeat i 1000000 (repeat j " + count +
           " (2 (P (+ i 1) (+ j 1)))) (3 (P (+ i 2) 0))) (4 false))";
  };
  CHECK(rows.judge(nested("(+ i 1)")) == "valid");
  CHECK(rows.status(nested("(+ i 2)")) != "valid");
  Question mixed("(declare-fun P ((_ BitVec 32) Real) Bool) (assert (P (_ bv0 32) 0.0))"
                 "(assert (forall ((x (_ BitVec 32)) (r Real)) (=> (P x r) (P (bvsub x (_ bv1 32)) (+ r 0.5)))))"
                 "(assert (forall ((x (_ BitVec 32))) (not (P x 500000.0))))");
  CHECK(mixed.judge(
            "(derivation (1 (P (_ bv0 32) 0.0)) (repeat i 1000000 (2 (P (- (- i) 1) (/ (+ i 1) 2)))) (3 false))") ==
        "valid");
}
