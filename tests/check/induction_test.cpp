// The kernel's rule of induction, and saved models that need it.
#include "src/check/recursion.hpp"
#include "src/check/toolbox.hpp"
#include "src/kernel/formulas.hpp"
#include "tests/check/question.hpp"

#include <doctest/doctest.h>

namespace trawl::test {
namespace {

constexpr const char *sequences = "(declare-datatype L ((nil) (cons (head Int) (tail L))))";

/// A claim about the list `l` and the integer `n`, which gets hypotheses at other terms.
struct Induction : Question {
  /// Each is an SMT-LIB term. The hypotheses are for `l` and `n`.
  Induction(const std::string &claim, const std::string &list, const std::string &number)
      : Question(std::string(sequences) +
                 "(define-fun-rec size ((l L)) Int (ite ((_ is nil) l) 0 (+ 1 (size (tail l)))))"
                 "(define-fun-rec twice ((n Int)) Int (ite (<= n 0) 0 (+ 2 (twice (- n 1)))))"
                 "(declare-fun parts (Bool L Int) Bool)"
                 "(assert (forall ((l L) (n Int)) (parts " +
                 claim + " " + list + " " + number + ")))") {}

  /// By the measure `l` or `n`. The obligation gets the equations at both.
  bool proves(std::size_t measure) {
    const check::Toolbox box(context, terms);
    kernel::Tools tools = box.tools();
    const syntax::Model open;
    kernel::Theory theory(tools, problem, open);
    check::admit_all(theory, problem.recursive);
    REQUIRE(theory.theorems().size() == 2);
    const syntax::Term whole = problem.assertions[0].formula;
    const std::vector variables(terms.bound(whole).begin(), terms.bound(whole).end());
    const auto parts = terms.arguments(terms.body(whole));
    tools.tactic = [&](kernel::Obligation &obligation) {
      for (std::size_t i = 0; i < 2; ++i) obligation.use(i, {&variables[i], 1});
      obligation.attempt();
      return kernel::Verdict::valid();
    };
    const syntax::FunctionId claim = terms.declare({"",
                                                    {terms.sort(variables[0]), syntax::Sort::integer},
                                                    syntax::Sort::boolean,
                                                    syntax::Function::Kind::defined,
                                                    variables,
                                                    parts[0]});
    const bool is_proved = theory.prove(claim, variables[measure], std::array{std::vector{parts[1], parts[2]}});
    CHECK(theory.theorems().size() == (is_proved ? 3 : 2));
    return is_proved;
  }
};

} // namespace

TEST_CASE("induction may assume a claim at a part, whatever the other arguments are") {
  CHECK(Induction("(>= (size l) 0)", "(tail l)", "n").proves(0));
  CHECK(Induction("(=> (>= n 0) (>= (+ (size l) n) 0))", "(tail l)", "(+ n 1)").proves(0));
  CHECK(Induction("(>= (twice n) n)", "(cons 1 l)", "(- n 1)").proves(1));
}

TEST_CASE("induction assumes nothing where the measure is not smaller") {
  CHECK_FALSE(Induction("(>= (size l) 1)", "l", "n").proves(0));
  CHECK_FALSE(Induction("(>= (size l) 1)", "l", "(- n 1)").proves(1));
  CHECK_FALSE(Induction("(= l nil)", "(tail (cons 0 l))", "n").proves(0));
  // The tail of the empty list is no part of it, and the integers have no least.
  CHECK_FALSE(Induction("false", "(tail l)", "n").proves(0));
  CHECK_FALSE(Induction("false", "l", "(- n 1)").proves(1));
  CHECK_FALSE(Induction("(< n 5)", "l", "(+ n 1)").proves(1));
  // It is true, but the hypothesis is smaller only by the other measure.
  CHECK_FALSE(Induction("(>= (size l) 0)", "(tail l)", "n").proves(1));
}

TEST_CASE("a saved model is confirmed with lemmas that it does not state") {
  const auto status = [](const std::string &conclusion, const std::string &step) {
    return Question(std::string(sequences) +
                    "(declare-fun Onto (L L L) Bool)(assert (forall ((a L)) (Onto nil a a)))"
                    "(assert (forall ((x Int) (l L) (a L) (r L)) (=> (Onto l (cons x a) r) (Onto (cons x l) a r))))"
                    "(assert (forall ((l L) (m L) (n L)) (=> (and (Onto l nil m) (Onto m nil n)) " +
                    conclusion + ")))")
        .status("((define-fun-rec f ((l L) (a L)) L (ite ((_ is nil) l) a " + step +
                "))(define-fun Onto ((l L) (a L) (r L)) Bool (= r (f l a))))");
  };
  CHECK(status("(= l n)", "(f (tail l) (cons (head l) a))") == "valid");
  CHECK(status("(distinct l m)", "(f (tail l) (cons (head l) a))") == "invalid");
  CHECK(status("(= l n)", "(cons (head l) (f (tail l) a))") == "invalid");
  // No test has this value.
  CHECK(status("(and (= l n) (distinct n (cons 1000 nil)))", "(f (tail l) (cons (head l) a))") == "invalid");
  CHECK(status("(= l n)", "(f l (cons (head l) a))") == "undecided");
}

} // namespace trawl::test
