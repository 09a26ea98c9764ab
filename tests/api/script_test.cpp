// Problems as text, and the traces of their counterexamples.
#include <trawl/horn.hpp>
#include <trawl/script.hpp>
#include <trawl/smt.hpp>

#include <doctest/doctest.h>

#include <ostream>

namespace trawl::api {
namespace {

Answer as_plain(const std::string &text) {
  const Context context;
  SmtSolver solver(context);
  for (const Term &formula : Script(context, text).formulas()) solver.add(formula);
  return solver.check();
}

const std::string counting_rules = "(declare-rel P (Int)) (declare-var x Int)\n"
                                   "(rule (P 0) start)\n"
                                   "(rule (=> (and (P x) (< x 2)) (P (+ x 1))))\n";

TEST_CASE("a text shows its format") {
  CHECK(format_of("(assert true) (check-sat)") == Format::smtlib);
  CHECK(format_of("; a system\n(format LCTRS)") == Format::ari);
  CHECK(format_of("(declare-fun p () Bool) (define-fun i () Bool (! p :init true))") == Format::vmt);
  CHECK_THROWS_AS(format_of("\x1f\x8b\x08 cut off"), std::invalid_argument);
}

TEST_CASE("a script gives its kind, its functions and its named assertions") {
  const Context context;
  const Script script(context, "(declare-const x Int)\n(assert (! (> x 4) :named big))\n(assert (< x 6)) (check-sat)");
  CHECK(script.kind() == Script::Kind::plain);
  REQUIRE(script.assertions().size() == 2);
  CHECK(script.assertions()[0].name == "big");
  CHECK(script.assertions()[1].name.empty());
  CHECK(script.assertions()[1].line == 3);
  SmtSolver solver(context);
  for (const Term &formula : script.formulas()) solver.add(formula);
  REQUIRE(solver.check() == Answer::sat);
  CHECK(solver.model().value(script.functions().at(0)()).to_int64() == 5);

  CHECK(Script(context, "(set-logic HORN)").kind() == Script::Kind::horn);
  const Script rules(context, counting_rules + "(rule (! (P 9) :named nine)) (query P)");
  CHECK(rules.kind() == Script::Kind::query);
  CHECK(rules.assertions().at(0).name == "start");
  CHECK(rules.assertions().at(2).name == "nine");
  CHECK(Script(context, "(declare-const p Bool) (assert p) (check-sat-assuming (p))").kind() == Script::Kind::plain);
}

TEST_CASE("a script that is refused says where, and whether it is only unsupported") {
  CHECK_THROWS_WITH_AS(Script(Context(), "(assert y)", "a.smt2"), "a.smt2:1:9: 'y' is not declared",
                       std::invalid_argument);
  CHECK_THROWS_AS(Script(Context(), "(declare-const x Int) (minimize x)"), Unsupported);
}

TEST_CASE("a contradictory definition that nothing calls keeps a script from sat") {
  CHECK(as_plain("(define-fun-rec f ((n Int)) Int (+ (f n) 1)) (check-sat)") != Answer::sat);
  CHECK(as_plain("(define-fun-rec f ((n Int)) Int (ite (> n 0) (f (- n 1)) 0)) (check-sat)") == Answer::sat);
}

TEST_CASE("a trace has the premises and the values of each step") {
  HornSolver solver(Script(Context(), counting_rules + "(query (P 2))"));
  REQUIRE(solver.solve() == Answer::unsat);
  const std::vector<TracedInference> steps = solver.trace();
  REQUIRE(steps.size() == 4);
  CHECK(steps[2].clause == 2);
  CHECK(steps[2].fact.value().arguments.at(0).to_int64() == 2);
  CHECK(steps[2].premises == std::vector<std::size_t>{1});
  CHECK(steps[2].values.at(0).first == "x");
  CHECK(steps[2].values.at(0).second.to_int64() == 1);
  CHECK(!steps[3].fact);
  CHECK_THROWS_AS(solver.trace(3), std::length_error);
}

TEST_CASE("rules that mean something else than clauses get no answer") {
  CHECK(HornSolver(Script(Context(), counting_rules + "(rule (=> (P x) (< x 1))) (query (P 7))")).solve() ==
        Answer::unknown);
  CHECK(HornSolver(Script(Context(), counting_rules + "(declare-const c Int) (query (P c))")).solve() ==
        Answer::unknown);
}

TEST_CASE("a derivation over bit-vectors has whole words, in whichever view it was found") {
  Context context;
  context.set("jobs", "1");
  HornSolver solver = HornSolver::read(context, R"((declare-fun P ((_ BitVec 32) Int) Bool)
    (assert (forall ((x (_ BitVec 32)) (y (_ BitVec 32)))
      (=> (and (= (bvmul x y) #x9e3779b9) (= (bvand x y) #x00000001) (bvugt x #x0000ffff) (bvugt y #x0000ffff))
          (P (bvmul y x) 7))))
    (assert (forall ((x (_ BitVec 32)) (n Int)) (=> (P x n) false))))");
  REQUIRE(solver.solve() == Answer::unsat);
  CHECK(context.statistics().contains("words.bits"));
  for (const Atom &fact : {solver.derivation().at(0).fact.value(), solver.trace().at(0).fact.value()}) {
    CHECK(fact.arguments.at(0).to_int64() == 0x9e3779b9);
    CHECK(fact.arguments.at(1).to_int64() == 7);
  }
}

TEST_CASE("clauses over lists are proved by induction, as on the command line") {
  Context context;
  context.set("jobs", "1");
  context.set_ticks(100000000);
  const std::string clauses = R"((declare-datatype L ((nil) (cons (head Int) (tail L))))
    (declare-fun app (L L L) Bool)
    (assert (forall ((b L)) (app nil b b)))
    (assert (forall ((x Int) (a L) (b L) (c L)) (=> (app a b c) (app (cons x a) b (cons x c)))))
    (assert (forall ((a L) (b L) (c L) (ab L) (bc L) (l L) (r L))
      (=> (and (app a b ab) (app ab c l) (app b c bc) (app a bc r)) (= l r)))))";
  HornSolver solver(Script(context, clauses));
  REQUIRE(solver.solve() == Answer::sat);
  CHECK(solver.witness().find("define-fun-rec") != std::string::npos);

  const Term list = context.variable("list", solver.types("app").at(0));
  solver.add_query({{"app", {list, list, context.variable("both", list.type())}}}, has_constructor(list, "cons"));
  REQUIRE(solver.solve() == Answer::unsat);
  CHECK(solver.trace().size() == 3);
}

} // namespace
} // namespace trawl::api
