#include "src/syntax/names.hpp"
#include "tests/smtlib/transcript.hpp"

namespace trawl::test {
namespace {

TEST_CASE("pop forgets assertions and declarations") {
  CHECK(answers("(push 2)(assert false)(check-sat)(pop 1)(check-sat)(pop)") == "unsat\nsat\n");
  CHECK(answers("(push)(declare-const w Int)(pop)(assert (= w 0))") == "f:2:44: 'w' is not declared");
  CHECK(answers("(push)(declare-const w Int)(assert (= w 1))(check-sat)(pop)"
                "(declare-const v Int)(assert (= v 2))(check-sat)") == "sat\nsat\n");
  CHECK(contains(answers("(push)(pop 2)"), "pop goes below"));
}

TEST_CASE("numerals and names that a popped frame introduced leave no trace") {
  CHECK(
      answers("(push)(assert (let ((v 41)) (= x v)))(pop)(assert (let ((w 42)) (= x w)))(check-sat)(get-value (x))") ==
      "sat\n((x 42))\n");
}

TEST_CASE("the definition of a quotient returns after the frame that first needed it is popped") {
  const std::string impossible = "(assert (= x 7))(assert (> (div x 2) 3))(check-sat)";
  CHECK(answers("(push)" + impossible + "(pop)" + impossible) == "unsat\nunsat\n");
  CHECK(
      answers(
          "(define-const h Int (div x 2))(push)(assert (> h 0))(pop)(assert (= x 7))(check-sat-assuming ((> h 3)))") ==
      "unsat\n");
}

TEST_CASE("rounds of push and pop with new names make no new terms") {
  const auto terms_after = [](int rounds) {
    std::string script = "(set-logic QF_LIA)(declare-const x Int)";
    for (int i = 0; i < rounds; ++i) {
      const std::string name = "y" + std::to_string(i);
      script += "(push)(declare-const " + name + " Int)(assert (< x (div " + name + " 2)))(check-sat)(pop)";
    }
    const Transcript run(script);
    CHECK(run.out == repeated("sat\n", rounds));
    return run.reader.terms.size();
  };
  CHECK(terms_after(500) == terms_after(5));
}

TEST_CASE("the terms of popped frames are freed, and those of open frames keep their meaning") {
  std::string script = "(set-logic QF_LIA)(declare-const x Int)(declare-const b Bool)(define-const h Int (div x 3))"
                       "(define-const m Int (ite b x (- x)))(push)(assert (! (>= x 0) :named low))(assert (not b))";
  std::string expected;
  for (int i = 0; i < 400; ++i) {
    const std::string number = std::to_string(i), limit = std::to_string(3 * i + i % 5);
    script += "(push)(declare-const y Int)(assert (= h " + number + "))(assert (= y (- m)))(push)(assert (>= (mod y " +
              std::to_string(5000 + i) + ") " + limit + "))(check-sat)(pop 2)";
    expected += i % 5 <= 2 ? "sat\n" : "unsat\n";
  }
  const Transcript run(script, {.garbage = 50});
  CHECK(run.out == expected);
  CHECK(run.reader.terms.size() < 200);
}

TEST_CASE("a numeral keeps its value when the terms of the frame that first used it are freed") {
  std::string script = "(set-logic QF_LIA)(set-info :numbers (7 8 9))(declare-const x Int)";
  for (int i = 0; i < 50; ++i)
    script += "(push)(assert (= x " + std::to_string(1000 + i) + "))(assert (= (+ x 7 8) (+ " +
              std::to_string(1006 + i) + " 9)))(check-sat)(pop)(push)(assert (= x 9))(assert (< x 8))(check-sat)(pop)";
  CHECK(Transcript(script, {.garbage = 0}).out == repeated("sat\nunsat\n", 50));
}

TEST_CASE("global declarations outlast pop and reset-assertions") {
  CHECK(answers("(set-option :global-declarations true)(push)(declare-const w Int)(pop)(declare-const v Int)"
                "(assert false)(reset-assertions)(assert (< v w))(check-sat)") == "sat\n");
}

TEST_CASE("after reset-assertions, a declaration comes back when it is used, and may be made again") {
  CHECK(answers("(define-fun f () Bool (= x 4))(assert false)(reset-assertions)(assert f)(check-sat)(get-model)") ==
        "sat\n(\n  (define-fun x () Int 4)\n)\n");
  CHECK(answers("(reset-assertions)(assert (let ((x 1)) (> x 0)))(assert a)(declare-const a Int)(declare-const x Bool)"
                "(assert (and x (= a 2)))(check-sat)(get-model)") ==
        "sat\n(\n  (define-fun a () Int 2)\n  (define-fun x () Bool true)\n)\n");
  CHECK(contains(answers("(push)(declare-const w Int)(reset-assertions)(assert (= w 0))"), "'w' is not declared"));
}

TEST_CASE("a script without predicates is a plain problem, in any logic but HORN") {
  for (const std::string logic : {"", "(set-logic ALL)", "(set-logic LIA)"}) {
    const Transcript run(logic + "(declare-const a Bool)(push)(assert a)(declare-const x Int)(assert (= a (= x 3)))"
                                 "(check-sat)(get-value (x))(pop)(assert (not a))(check-sat)");
    CHECK(run.out == "sat\n((x 3))\nsat\n");
    CHECK(run.systems.empty());
  }
  CHECK(Transcript("(declare-const a Bool)(declare-const b Bool)(assert (or a b))(assert (not a))(check-sat)"
                   "(get-value (b))")
            .out == "sat\n((b true))\n");
  CHECK(Transcript("(set-logic HORN)(declare-const x Int)(assert (= x 1))(check-sat)").systems.size() == 1);
}

TEST_CASE("a predicate makes a script Horn, also after constants and assertions") {
  const Transcript run("(declare-const unused Int)(declare-const e Bool)(assert (not e))(declare-fun P (Int) Bool)"
                       "(assert (P 0))(check-sat)");
  REQUIRE(run.systems.at(0).clauses.size() == 2);
  CHECK(run.systems[0].clauses[1].assertion == 2);
}

TEST_CASE("the quantifiers of a plain problem are eliminated") {
  const auto answer = [](const std::string &formula) {
    return Transcript("(set-logic LIA)(declare-const x Int)(assert " + formula + ")(check-sat)(get-value (x))").out;
  };
  CHECK(answer("(and (< 4 x 7) (forall ((h Int)) (distinct x (* 2 h))))") == "sat\n((x 5))\n");
  CHECK(answer("(forall ((y Int)) (exists ((z Int)) (and (= (div z 3) y) (= (mod z 3) (- x 1) 2))))") ==
        "sat\n((x 3))\n");
  CHECK(answer("(= x (ite (exists ((y Int)) (< 0 y 1)) 7 8))") == "sat\n((x 8))\n");
  CHECK(answer("(forall ((y Int)) (<= y x))").starts_with("unsat\n"));
}

TEST_CASE("a closed term may be named inside a definition") {
  CHECK(
      answers("(define-fun f ((w Int)) Bool (and (> w 0) (! (= x 5) :named n)))(assert n)(check-sat)(get-value (x))") ==
      "sat\n((x 5))\n");
  CHECK(answers("(define-fun f ((w Int)) Bool (! (> w 0) :named n))(assert n)(check-sat)") == "unknown\n");
}

TEST_CASE("names that would read as numbers or commands keep their bars") {
  for (const std::string name : {"|-5|", "|-1.5|", "|check-sat|", "|set-logic|", "|HEXADECIMAL|", "-", "-x", "check"})
    CHECK(syntax::symbol_text(name[0] == '|' ? name.substr(1, name.size() - 2) : name) == name);
}

TEST_CASE("reset allows another logic") {
  const Transcript run("(set-logic QF_LIA)(declare-const x Int)(assert (< x x))(check-sat)(reset)"
                       "(set-logic HORN)(declare-fun x () Bool)(assert x)(check-sat)");
  CHECK(run.out == "unsat\nsat\n");
  CHECK(run.systems.at(0).clauses.at(0).assertion == 1);
}

TEST_CASE("a model defines each declared constant") {
  CHECK(Transcript("(set-logic QF_LIA)(declare-fun |a b| () Int)(declare-const p Bool)(assert (and p (= |a b| (- 3))))"
                   "(check-sat)(get-model)")
            .out == "sat\n(\n  (define-fun |a b| () Int (- 3))\n  (define-fun p () Bool true)\n)\n");
}

TEST_CASE("cores name assertions and assumptions") {
  CHECK(answers("(assert (! (> x 0) :named |is positive|))(assert (! a :named other))(assert (=> b (< x 0)))"
                "(check-sat-assuming (b (> y 0)))(get-unsat-core)(get-unsat-assumptions)(check-sat)") ==
        "unsat\n(|is positive|)\n(b)\nsat\n");
  CHECK(answers("(assert (or a (! (> x 0) :named p)))(assert (not p))(assert (not a))(check-sat)") == "unsat\n");
}

TEST_CASE("interpolants lie between named parts, and the rest belongs to the last") {
  const std::string chain = "(assert (! (<= x 0) :named A))(assert (! (= y x) :named |B|))(assert (! (= z y) :named C))"
                            "(assert (> z 0))(check-sat)";
  CHECK(answers(chain + "(get-interpolants A B C)") == "unsat\n((<= x 0)\n (<= y 0))\n");
  CHECK(answers(chain + "(get-interpolants (and |A| B) C)") == "unsat\n((<= y 0))\n");
  CHECK(contains(answers(chain + "(get-interpolants A D)"), "no assertion is named 'D'"));
  CHECK(contains(answers(chain + "(get-interpolants A (and B A))"), "'A' is in a part already"));
  CHECK(contains(answers(chain + "(get-interpolants A (or B C))"), "expected the name of an assertion"));
  CHECK(contains(answers(chain + "(get-interpolants A)"), "expected (get-interpolants"));
  CHECK(contains(answers("(check-sat)(get-interpolants A B)"), "no interpolant is available"));
}

TEST_CASE("an interpolant has no variable that stands for a term, nor one that only a definition shares") {
  CHECK(answers("(assert (! (and (<= (div x 2) 0) (<= y 0)) :named A))(assert (! (> (div x 2) 0) :named B))"
                "(check-sat)(get-interpolants A B)") == "unsat\n((<= x 1))\n");
  CHECK(answers("(assert (! (and (<= (div y 2) 0) (<= x y)) :named A))(assert (! (> x 1) :named B))"
                "(check-sat)(get-interpolants A B)") == "unsat\n((<= x 1))\n");
}

TEST_CASE("a question that has no answer gets an error, and the script goes on") {
  CHECK(answers("(check-sat-assuming (false))(get-model)(check-sat)") ==
        "unsat\n(error \"f:2:29: no model is available: the last answer has none\")\nsat\n");
  CHECK(contains(answers("(check-sat)(assert a)(get-value (a))"), "it must follow a check"));
}

TEST_CASE("print-success answers each command that has no other response") {
  CHECK(answers("(set-option :print-success true)(set-option :fp.engine spacer)(set-info :date 2024-01-01)(check-sat)"
                "(get-info :name)(get-info :colour)(echo \"a\"\"b\")(exit)(check-sat)") ==
        "success\nsuccess\nsuccess\nsat\n(:name \"Trawl\")\nunsupported\n\"a\"\"b\"\nsuccess\n");
}

TEST_CASE("an assertion that we do not decide makes checks unknown until it is popped") {
  CHECK(answers("(push)(assert (= (^ x y) 1))(check-sat)(pop)(check-sat)") == "unknown\nsat\n");
  CHECK(answers("(check-sat-assuming ((exists ((w Int)) (> w x))))(check-sat)") == "unknown\nsat\n");
  CHECK(
      answers(
          "(declare-const r Real)(check-sat)(assert (= (* r r) 2.0))(check-sat)(assert (> (* r r) 3.0))(check-sat)") ==
      "sat\nunknown\nunsat\n");
}

TEST_CASE("uninterpreted functions are congruent, and a model defines them") {
  const std::string functions = "(declare-sort U 0)(declare-fun f (Int Bool) U)(declare-fun g (U) (_ BitVec 1))";
  CHECK(answers(functions + "(assert (distinct (f x a) (f y a)))(check-sat)(assert (= x y))(check-sat)") ==
        "sat\nunsat\n");
  CHECK(answers(functions + "(assert (distinct (g (f x a)) (g (f y a)) (g (f z a))))(check-sat)") == "unsat\n");
  CHECK(Transcript("(declare-fun h (Int) Int)(assert (= (h 2) 5))(check-sat)(get-model)").out ==
        "sat\n(\n  (define-fun h ((x0 Int)) Int (ite (= x0 2) 5 0))\n)\n");
}

TEST_CASE("a function keeps its values when the frame that first used it is popped") {
  CHECK(answers("(declare-fun f (Int) Int)(define-const c Int (f 1))(push)(assert (> (f 2) c))(check-sat)(pop)"
                "(assert (= x 1))(assert (distinct c (f x)))(check-sat)") == "sat\nunsat\n");
}

TEST_CASE("a script without predicates chooses unspecified values, whatever its logic") {
  const std::string list = "(declare-datatype L ((nil) (cons (hd Int) (tl L))))";
  CHECK(Transcript("(assert (= (div 1 0) 5))(check-sat)(get-value ((div 1 0)))").out == "sat\n(((div 1 0) 5))\n");
  CHECK(Transcript(list + "(assert (= (hd nil) 3))(check-sat)(get-value ((hd nil)))").out == "sat\n(((hd nil) 3))\n");
  CHECK(Transcript("(assert (= (/ 1.0 0.0) 0.5))(check-sat)(assert (= (/ 1 0) 2))(check-sat)").out == "sat\nunsat\n");
}

TEST_CASE("an interpolant may speak of a selector and of a function") {
  CHECK(
      answers("(declare-datatype L ((nil) (cons (hd Int) (tl L))))(declare-const l L)(assert (! (> (hd l) 0) :named A))"
              "(assert (! (< (hd l) 0) :named B))(check-sat)(get-interpolants A B)")
          .find("(hd l)") != std::string::npos);
  CHECK(answers("(declare-fun f (Int) Int)(assert (! (> (f x) 0) :named A))(assert (! (<= (f x) 0) :named B))"
                "(check-sat)(get-interpolants A B)") == "unsat\n((>= (f x) 1))\n");
}

TEST_CASE("interpolants and goals speak of strings and uninterpreted elements by equality alone") {
  const std::string interpolant =
      answers("(declare-sort U 0)(declare-const p U)(declare-const q U)(declare-const r U)"
              "(assert (! (distinct p q) :named A))(assert (! (= p r q) :named B))(check-sat)(get-interpolants A B)");
  CHECK((contains(interpolant, "(not (= p q))") && !contains(interpolant, "<")));
  const std::string goal = Transcript("(declare-const p String)(declare-const q String)"
                                      "(assert (exists ((s String)) (and (= s p) (distinct s q))))(apply qe)")
                               .out;
  CHECK((contains(goal, "(not (= p q))") && !contains(goal, "<")));
}

TEST_CASE("the sorts of popped frames and of earlier problems count against no limit") {
  for (const std::string end : {"(pop)", "(reset)(set-logic QF_DT)"}) {
    const std::string round =
        "(push)(declare-datatype E ((e) (f)))(declare-const c E)(assert (= c e))(check-sat)" + end;
    CHECK(Transcript("(set-logic QF_DT)" + repeated(round, 2200)).out == repeated("sat\n", 2200));
  }
}

TEST_CASE("the limit of a check covers the elimination of quantifiers") {
  const Transcript run("(declare-const c Int)(assert (forall ((x Int) (y Int)) (distinct c (+ (* 31 x) (* 62 y)))))"
                       "(set-option :rlimit 1)(check-sat)(set-option :rlimit 0)(assert (= c 62))(check-sat)");
  CHECK(run.out == "unknown\nunsat\n");
  CHECK(contains(answers("(assert (forall ((w Int)) (= (div w 0) x)))(set-option :rlimit 1)(apply qe)"), "tick limit"));
}

TEST_CASE("a script can ask for its assertions, its named formulas, one value and the statistics") {
  CHECK(answers("(assert (! (and (! a :named p) (= x 2)) :named q))(assert (or a (! (> x 5) :named r)))(get-assertions)"
                "(check-sat)(get-assignment)(eval (+ x 1) :completion true)") ==
        "((and a (= x 2))\n (or a (> x 5)))\nsat\n((p true)\n (q true)\n (r false))\n3\n");
  CHECK(contains(answers("(check-sat)(get-info :all-statistics)"), ":input.commands 8"));
}

TEST_CASE("apply gives the assertions without their quantifiers") {
  CHECK(Transcript("(declare-const x Int)(assert (> x 3))(assert (exists ((y Int)) (= x (* 2 y))))(apply qe)").out ==
        "(goals\n(goal\n  (> x 3)\n  (= (mod x 2) 0)\n  :precision precise :depth 1)\n)\n");
}

TEST_CASE("an unknown command is an error only if it could change a verdict") {
  CHECK(answers("(get-objectives)(help)(set-initial-value x 1)(check-sat)") ==
        "unsupported\nunsupported\nunsupported\nsat\n");
  CHECK(contains(answers("(asert false)(check-sat)"), "'asert' is not a command"));
  CHECK(contains(answers("(block-model :literals)(check-sat)"), "is not a command"));
}

TEST_CASE("a witness that followed its answer is not repeated") {
  using enum session::ScriptSettings::Witnesses;
  CHECK(Transcript("(check-sat)(get-model)").out == "sat\n(derivation)\n");
  CHECK(Transcript("(check-sat)(get-model)", {.witnesses = all}).out == "sat\n(derivation)\n");
  CHECK(Transcript("(check-sat)(get-model)", {.witnesses = all}, Answer::unsat).out == "unsat\n(derivation)\n");
  CHECK(Transcript("(check-sat)", {.witnesses = models}, Answer::unsat).out == "unsat\n");
  CHECK(Transcript("(check-sat)(get-proof)", {}, Answer::unsat).out == "unsat\n(derivation)\n");
}

TEST_CASE("reading stops when the budget does") {
  Reader reader;
  reader.budget.stop("enough");
  CHECK_THROWS_WITH_AS(reader.horn("(check-sat)"), "enough", Interrupted);
}

} // namespace
} // namespace trawl::test
