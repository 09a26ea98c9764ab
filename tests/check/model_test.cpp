// Saved models, whole and damaged.
#include "src/check/answers.hpp"
#include "tests/check/question.hpp"

#include <doctest/doctest.h>

using trawl::test::Question;

namespace {

std::string defining_p(const std::string &parameters, const std::string &body, const std::string &helpers = "") {
  return "(" + helpers + "(define-fun P (" + parameters + ") Bool " + body + "))";
}

const std::string lists = "(declare-datatype L ((nil) (cons (head Int) (tail L))))";
const std::string length = "(define-fun-rec len ((l L)) Int (ite ((_ is nil) l) 0 (+ 1 (len (tail l)))))";
const std::string counted = "(declare-fun P (L Int) Bool) (assert (P nil 0))"
                            "(assert (forall ((l L) (n Int) (x Int)) (=> (P l n) (P (cons x l) (+ n 1)))))";

std::string unsatisfiable(const std::string &script) {
  Question question(script);
  const std::string text =
      Question::text(trawl::check::contradiction(question.context, question.terms, question.problem));
  return text.substr(0, text.find(':'));
}

bool ends(const std::string &definitions) {
  Question question(lists + definitions);
  return trawl::check::recursion_ends(question.context, question.terms, question.problem.recursive);
}

} // namespace

TEST_CASE("a saved model must satisfy each assertion, with any quantifiers") {
  Question question("(declare-fun P (Int) Bool) (assert (P 0)) (assert (forall ((x Int)) (=> (P x) (P (+ x 2)))))"
                    "(assert (not (P 7)))");
  for (const char *body :
       {"(= (mod x 2) 0)", "(exists ((k Int)) (= x (* 2 k)))", "(forall ((k Int)) (distinct x (+ 1 k k)))",
        "(exists ((k Int)) (and (>= k 0) (< (* 2 (- k 1)) (- x 1)) (<= x (* 2 k))))",
        "(exists ((k Int)) (forall ((j Int)) (= (< j k) (< (* 2 j) x) (< (+ j j 1) x) (< (+ j j (- 1)) (- x 1)))))"}) {
    INFO(std::string(body));
    CHECK(question.judge(defining_p("(x Int)", body)) == "valid");
  }
  CHECK(question.judge(defining_p("(x Int)", "false")) == "invalid: the model violates assertion 1 on line 1");
  CHECK(question.judge(defining_p("(x Int)", "(exists ((k Int)) (= x (* 4 k)))"))
            .starts_with("invalid: the model violates assertion 2"));
  CHECK(question.judge(defining_p("(x Int)", "(forall ((k Int)) (=> (< k 0) (< k x)))"))
            .starts_with("invalid: the model violates assertion 3"));
}

TEST_CASE("a model may speak of all indices of an array") {
  Question question(
      "(declare-fun P ((Array Int Int) Int) Bool) (assert (forall ((a (Array Int Int))) (P a 0)))"
      "(assert (forall ((a (Array Int Int)) (i Int)) (=> (P a i) (P (store a i 7) (+ i 1)))))"
      "(assert (forall ((a (Array Int Int)) (i Int) (j Int)) (=> (and (P a i) (< 0 j i)) (= (select a j) 7))))");
  const auto model = [](const std::string &body) {
    return defining_p("(a (Array Int Int)) (i Int)", "(forall ((k Int)) " + body + ")");
  };
  CHECK(question.judge(model("(=> (< 0 k i) (= (select a k) 7))")) == "valid");
  CHECK(question.judge(model("(=> (< 0 k i) (= (select a (- i k)) 7))")) == "valid");
  CHECK(question.status(model("(=> (< 1 k i) (= (select a k) 7))")) == "invalid");
  CHECK(question.status(model("(=> (< 0 k (+ i 1)) (= (select a k) 7))")) == "invalid");
}

TEST_CASE("a model of clauses holds for all unspecified values, and one of a plain script for some") {
  Question clauses("(declare-fun P (Int) Bool) (assert (forall ((x Int)) (P (div x 0))))");
  CHECK(clauses.judge(defining_p("(x Int)", "true")) == "valid");
  CHECK(clauses.status(defining_p("(x Int)", "(= x 0)")) == "invalid");
  Question script("(declare-const x Int) (declare-const y Int) (assert (= (div x 0) 5)) (assert (= (div y 0) 6))");
  CHECK(script.judge("((define-fun x () Int 1) (define-fun y () Int 2))") == "valid");
  CHECK(script.status("((define-fun x () Int 1) (define-fun y () Int 1))") == "invalid");
}

TEST_CASE("a script's model is evaluated, and its quantifiers are proved") {
  Question script("(declare-const x Real) (declare-fun f (Int) Int) (assert (< 0 x 1)) (assert (= (f (f 1)) 3))"
                  "(assert (forall ((k Int)) (> (f k) (* 2 x))))");
  const auto model = [](const std::string &x, const std::string &rest) {
    return "((define-fun x () Real " + x + ") (define-fun f ((k Int)) Int (ite (= k 2) 3 (ite (< k 5) 2 " + rest +
           "))))";
  };
  CHECK(script.judge(model("0.5", "k")) == "valid");
  CHECK(script.judge(model("1.0", "k")).starts_with("invalid: the model violates assertion 1"));
  CHECK(script.judge(model("0.5", "1")).starts_with("invalid: the model violates assertion 3"));
}

TEST_CASE("a model's recursive function is taken by what it computes") {
  Question question(lists + counted + "(assert (forall ((l L) (n Int)) (=> (P l n) (>= n 0))))");
  CHECK(question.judge(defining_p("(l L) (n Int)", "(= n (len l))", length)) == "valid");
  CHECK(question.judge(defining_p(
            "(l L) (n Int)", "(= (+ n n) (twice l))",
            "(define-fun-rec twice ((l L)) Int (match l ((nil 0) ((cons h t) (+ 2 (twice t))))))")) == "valid");
  CHECK(question.status(defining_p("(l L) (n Int)", "(= n (len l))",
                                   "(define-fun-rec len ((l L)) Int (ite ((_ is nil) l) 0 (+ 2 (len (tail l)))))")) ==
        "invalid");
  // From this equation, anything follows.
  CHECK(
      question.judge(defining_p("(l L) (n Int)", "(= n (len l))", "(define-fun-rec len ((l L)) Int (+ 1 (len l)))")) ==
      "undecided: the recursion of len is not seen to end");
}

TEST_CASE("a script's recursive function may meet one of the model") {
  Question question(lists + length + counted + "(assert (forall ((l L) (n Int)) (=> (P l n) (= n (len l)))))");
  CHECK(question.judge(defining_p("(l L) (n Int)", "(= n (len l))")) == "valid");
  CHECK(question.judge(defining_p("(l L) (n Int)", "(= (+ n 1) (cells l))",
                                  "(define-fun-rec cells ((l L)) Int (ite (= l nil) 1 (+ (cells (tail l)) 1)))")) ==
        "valid");
}

TEST_CASE("a recursion ends by a part under its constructor, or by an integer under a guard") {
  CHECK(ends(length));
  CHECK(ends("(define-fun-rec all ((l L)) Bool (or (= l nil) (and (> (head l) 0) (all (tail l)))))"));
  CHECK(ends("(define-fun-rec sum ((i Int) (n Int)) Int (ite (> i n) 0 (+ i (sum (+ i 1) n))))"));
  CHECK(ends("(define-funs-rec ((even ((n Int)) Bool) (odd ((n Int)) Bool))"
             "((=> (> n 0) (odd (- n 1))) (and (> n 0) (even (- n 1)))))"));
  CHECK(ends("(define-fun-rec f ((l L)) Int (ite (= l nil) 0 (f (ite ((_ is cons) l) (tail l) nil))))"));
  CHECK_FALSE(ends("(define-fun-rec f ((l L)) Int (ite (= l nil) 0 (f (ite (> (head l) 0) (tail l) l))))"));
  CHECK_FALSE(ends("(define-fun-rec f ((l L)) Int (+ 1 (f (tail l))))"));
  CHECK_FALSE(ends("(define-fun-rec f ((l L)) Int (ite (= l nil) (+ 1 (f (tail l))) 0))"));
  CHECK_FALSE(ends("(define-fun-rec f ((n Int)) Int (ite (= n 0) 0 (f (- n 1))))"));
  CHECK_FALSE(ends("(define-fun-rec f ((n Int)) Int (ite (< n 0) 0 (+ 1 (f (div n 2)))))"));
  CHECK_FALSE(ends("(define-fun-rec f ((a L) (b L)) Int (ite (or (= a nil) (= b nil)) 0 (+ (f (tail a) (cons 0 b)) (f "
                   "(cons 0 a) (tail b)))))"));
  CHECK_FALSE(
      ends("(define-funs-rec ((f ((n Int)) Int) (g ((n Int)) Int)) ((ite (> n 0) (g (- n 1)) 0) (f (+ n 1))))"));
}

TEST_CASE("a contradiction is proved with instances") {
  CHECK(unsatisfiable("(declare-const x Int) (assert (< 0 (* 2 x) 2))") == "valid");
  CHECK(unsatisfiable("(declare-const x Int) (assert (< 0 (* 2 x) 3))") == "invalid");
  CHECK(unsatisfiable("(declare-const x Int) (assert (forall ((k Int)) (or (> (* 7 k) x) (<= (* 7 k) (- x 7)))))") ==
        "valid");
  CHECK(unsatisfiable("(assert (exists ((x Real) (z Real)) (and (< x z) (forall ((y Real)) (not (< x y z))))))") ==
        "valid");
  CHECK(unsatisfiable("(assert (forall ((x Int)) (exists ((y Int)) (= x (+ y y)))))") == "valid");
  CHECK(unsatisfiable("(assert (forall ((x Int)) (exists ((y Int)) (<= 0 (- x y y) 1))))") == "invalid");
  CHECK(unsatisfiable(lists + length + "(declare-const l L) (assert (< (len (cons 1 l)) 1))") == "valid");
  // The sort may have a single element.
  CHECK(unsatisfiable("(declare-sort U 0) (assert (forall ((x U) (y U)) (= x y)))") != "valid");
}
