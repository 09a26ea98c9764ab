// Each sort in Horn clauses, with both answers, and the checks of saved witnesses.
#include "checked.hpp"

#include <stdexcept>

namespace trawl::api {
namespace {

TEST_CASE("clauses over bit-vectors have invariants and derivations in that sort") {
  Context context = checked_context();
  const Term w = context.variable("w", context.bitvector(8));
  HornSolver solver(context);
  const Predicate p = solver.declare_typed("P", {w.type()});
  solver.add_rule({}, true, p(120));
  solver.add_rule({p(w)}, bvult(w, 130), p(w + 4));
  solver.add_query({p(w)}, bvugt(w, 140));
  expect_answer(solver, Answer::sat);
  CHECK(solver.interpretation(p(132)).to_bool());
  CHECK(is_valid(context, implies(solver.interpretation(p(w)), bvule(w, 140))));
  solver.add_query({p(w)}, w == 132);
  expect_answer(solver, Answer::unsat);
  CHECK(solver.derivation().at(3).fact.value().arguments.at(0).to_string() == "(_ bv132 8)");
}

TEST_CASE("only the constructor shows the bit-vectors of a script as integers") {
  const std::string script = "(declare-fun P ((_ BitVec 8)) Bool) (assert (P #xff))";
  Context context = checked_context();
  HornSolver integers(context, script), words = HornSolver::read(context, script);
  CHECK(integers.types("P").at(0).sort() == Sort::integer);
  CHECK(words.types("P").at(0) == context.bitvector(8));
  integers.add_query({{"P", {255}}}, true);
  expect_answer(integers, Answer::sat);
  CHECK(integers.interpretation({"P", {-1}}).to_bool());
  for (HornSolver *solver : {&integers, &words}) {
    solver->add_query({{"P", {-1}}}, true);
    expect_answer(*solver, Answer::unsat);
  }
  CHECK(integers.derivation().at(0).fact.value().arguments.at(0).to_int64() == -1);
  CHECK(words.derivation().at(0).fact.value().arguments.at(0).to_int64() == 255);
}

TEST_CASE("clauses over a declared list") {
  Context context = checked_context();
  const Type list = declare_datatype(context, "Ints", {{"nil"}, {"cons", {{"head", Sort::integer}, {"tail", "Ints"}}}});
  const Term l = context.variable("l", list), n = context.variable("n");
  HornSolver solver(context);
  const Predicate p = solver.declare_typed("P", {list, Sort::integer});
  solver.add_rule({}, true, p(construct(list, "nil"), 0));
  solver.add_rule({p(l, n)}, true, p(construct(list, "cons", {n, l}), n + 1));
  solver.add_query({p(l, n)}, has_constructor(l, "cons") && field(l, "head") < 0);
  expect_answer(solver, Answer::sat);
  CHECK_FALSE(solver.interpretation(p(construct(list, "cons", {-1, construct(list, "nil")}), 1)).to_bool());
  CHECK(solver.obligations().find("(declare-datatypes ((Ints 0)) (((nil)(cons (head Int) (tail Ints)))))") !=
        std::string::npos);
  solver.add_query({p(l, n)}, n == 2);
  expect_answer(solver, Answer::unsat);
  CHECK(solver.derivation().at(2).fact.value().arguments.at(0).to_string() == "(cons 1 (cons 0 nil))");
}

TEST_CASE("clauses over memory, strings and an uninterpreted sort") {
  Context context = checked_context();
  const Term m = context.variable("m", context.array(context.bitvector(16), context.bitvector(8)));
  const Term s = context.variable("s", Sort::string), u = context.variable("u", context.uninterpreted("U"));
  HornSolver solver(context);
  const Predicate p = solver.declare_typed("P", {m.type(), Sort::string, u.type()});
  solver.add_rule({}, select(m, 3) == 200, p(m, context.string("new"), u));
  solver.add_rule({p(m, s, u)}, true, p(store(m, 4, select(m, 3) + 1), context.string("old"), u));
  solver.add_query({p(m, s, u)}, select(m, 3) != 200 || s == context.string("gone"));
  expect_answer(solver, Answer::sat);
  CHECK(is_valid(context, implies(solver.meaning(solver.formula(p(m, s, u))), select(m, 3) == 200)));
  solver.add_query({p(m, s, u)}, s == context.string("old"));
  expect_answer(solver, Answer::unsat);
  const std::vector<Term> values = solver.derivation().at(1).fact.value().arguments;
  CHECK(select(values.at(0), 4).to_int64() == 201);
  CHECK(literal(values.at(1)) == "old");
}

TEST_CASE("clauses as formulas, with a function, a product and a quantifier") {
  Context context = checked_context();
  const Term x = context.variable("x"), y = context.variable("y");
  const Function p(context, "P", {Sort::integer}, Sort::boolean), f(context, "f", {Sort::integer}, Sort::integer);
  HornSolver solver(context);
  solver.add(implies(x == y * y && f(x) == f(y), p(x)));
  CHECK(solver.add(forall({x}, implies(p(x), p(ite(mod(x, 2) == 0, div(x, 2), x + 1)) && x >= 0))) == 2);
  expect_answer(solver, Answer::sat);
  CHECK(solver.meaning(p(1)).to_bool());
  CHECK_FALSE(solver.interpretation({"P", {-1}}).to_bool());
  CHECK(is_constant(solver.meaning(f(3))));
  CHECK_THROWS_AS(solver.declare("f", {}), std::invalid_argument);
  solver.add(p(6) && !p(3));
  expect_answer(solver, Answer::unsat);
  solver.add(p(x) || p(y + 1));
  CHECK(solver.solve() == Answer::unknown);
}

TEST_CASE("the datatypes of a script mix with terms of every kind") {
  const std::string script = "(declare-datatype Box ((empty) (full (item Int)))) (declare-fun P (Box) Bool)"
                             "(assert (P (full 4))) (assert (not (P empty)))";
  Context context = checked_context();
  HornSolver solver(context, script);
  const Type type = solver.types("P").at(0);
  const Term box = context.variable("box", type), b = context.variable("b", Sort::boolean);
  const Term either = ite(b, box, construct(type, "full", {4}));
  CHECK(is_valid(context, field(either, "item") == ite(b, field(box, "item"), 4)));
  CHECK(model_of(context, field(either, "item") == 7).value(box).to_string() == "(full 7)");
  expect_answer(solver, Answer::sat);
  CHECK(is_valid(context, b || solver.interpretation({"P", {either}})));

  // Another solver has another datatype of that name.
  HornSolver twin = HornSolver::read(context, script);
  twin.add_query({{"P", {construct(twin.types("P").at(0), "full", {4})}}}, true);
  expect_answer(twin, Answer::unsat);
  expect_answer(solver, Answer::sat);
}

TEST_CASE("a saved witness is checked without solving") {
  using Status = HornSolver::Check::Status;
  HornSolver solver = HornSolver::read(Context(), "(declare-fun P (Int) Bool) (assert (P 0)) (assert (not (P 1)))");
  CHECK(solver.check_witness("((define-fun P ((x Int)) Bool (<= x 0)))").status == Status::valid);
  const HornSolver::Check wrong = solver.check_witness("((define-fun P ((x Int)) Bool true))");
  CHECK(wrong.status == Status::invalid);
  CHECK(wrong.reason.find("assertion 2") != std::string::npos);
  CHECK(solver.check_witness("(derivation (1 (P 1)) (2 false))").status == Status::invalid);
  CHECK(solver.obligations("(derivation (1 (P 1)) (2 false))").find("(check-sat)") != std::string::npos);
  CHECK_THROWS_AS(solver.check_witness("(derivation (1 (Q 1)))"), std::invalid_argument);
  CHECK_THROWS_AS(solver.obligations(), std::invalid_argument);
}

} // namespace
} // namespace trawl::api
