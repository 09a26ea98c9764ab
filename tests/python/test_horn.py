"""Horn clauses from terms, with their models and derivations."""
from fractions import Fraction

import pytest
import z3

from problems import ENDLESS, P, doubling, x, y
from trawl import (And, Array, BitVec, BitVecSort, Bool, BoolSort, Const, Datatype, ForAll, Function, HornSolver,
                   Implies, IntSort, K, Not, Predicate, Real, RealSort, SolverFor, Store, check_witness, list_options,
                   sat, solve, unknown, unsat)


def test_the_model_satisfies_each_clause():
    solver = doubling(y == 2 * x + 1)
    assert solver.check() == sat
    model = solver.model()
    invariant = model[P]
    assert invariant(3, 6) and not invariant(3, 7) and list(model) == [P]
    assert solve(model[P(x, y)] != invariant(x, y)) == unsat
    for clause in solver.assertions():
        assert solve(Not(model.eval(clause))) == unsat


def test_the_kernel_checks_answers_by_default():
    def confirmed(**options):
        return doubling(y == 2 * x + 1, **options).solve().statistics.get("check.confirmed", 0)
    assert confirmed() > 0 and confirmed(portfolio_check=False) == 0


def test_a_derivation_has_named_clauses_and_python_values():
    derivation = doubling(y == 4).solve().derivation()
    assert [(step.clause, step.predicate, step.arguments) for step in derivation] == [
        ("start", "P", (0, 0)), ("step", "P", (1, 2)), ("step", "P", (2, 4)), ("error", None, ())]
    assert derivation.root.values == {"x": 2, "y": 4} and derivation.root.premises[0].fact is P(2, 4)
    assert str(derivation).splitlines()[2] == "2     step    1     P(1, 2)  x = 0, y = 0"


def test_a_derivation_is_a_tree_and_its_table_is_escaped():
    left, right = Predicate("<b>", IntSort()), Predicate("right", IntSort())
    solver = HornSolver()
    solver.add_rule(right(2))
    solver.add_rule(left(1), name="a & b")
    solver.add_query(left(x), right(y), x < y)
    assert solver.check() == unsat
    derivation = solver.derivation()
    assert [(each.clause, each.arguments) for each in derivation.root.premises] == [("a & b", (1,)), ("#1", (2,))]
    page = derivation._repr_html_()
    assert page.count("<tr>") == 4 and "&lt;b&gt;(1)" in page and "a &amp; b" in page and "<b>" not in page


def test_facts_have_values_of_every_sort():
    pair = Datatype("Pair").declare("pair", ("first", IntSort()), ("second", BoolSort())).create()
    r, b, p, a, c = Real("r"), BitVec("b", 8), Bool("p"), Array("a", IntSort(), IntSort()), Const("c", pair)
    state = Predicate("state", RealSort(), BitVecSort(8), BoolSort(), a.sort(), pair)
    solver = HornSolver()
    solver.add_rule(state(Fraction(1, 3), -2, True, Store(K(IntSort(), 0), 1, 9), pair.pair(4, False)))
    solver.add_query(state(r, b, p, a, c))
    real, word, truth, array, record = solver.solve().derivation()[0].arguments
    assert (real, word, truth, array[1], record.fields) == (Fraction(1, 3), 254, True, 9, {"first": 4, "second": False})


def test_a_long_derivation_is_shortened_or_refused():
    assert "more steps" in str(doubling(x == 100).solve().derivation())
    solver = doubling(x == 10**12)
    result = solver.solve()
    with pytest.raises(ValueError, match="more than 100000 steps"):
        result.derivation()
    assert "repeat" in result.witness() and solver.check_witness(result.witness()) is None


def test_pop_takes_clauses_back_and_leaves_results():
    solver = doubling(y < 0)
    solver.push()
    solver.add_query(P(x, y), x == 1, name="one")
    result = solver.solve()
    solver.pop()
    assert solver.check() == sat and result == unsat and result.derivation().root.clause == "one"


def test_clauses_can_be_added_to_a_script():
    solver = HornSolver(doubling(y < 0).to_smt2())
    assert solver.predicates() == {"P": P} and solver.check() == sat
    solver.add_query(P(x, y), x == 1, name="one")
    steps = solver.solve().derivation()
    assert [(step.clause, step.line) for step in steps] == [("start", 3), ("step", 4), ("one", None)]
    assert solve(solver.to_smt2()) == unsat


def test_closed_formulas_and_constants_for_the_model_to_choose():
    limit, count = Function("limit", IntSort())(), Predicate("count", IntSort())
    solver = SolverFor("HORN")
    solver.add(count(0), ForAll(x, Implies(And(count(x), x < limit), count(x + 1))), Not(count(3)), limit > 1)
    assert solver.check() == sat and solver.model().eval(limit) == 2


def test_witnesses_and_obligations_can_be_checked_elsewhere():
    solver = doubling(y < 0)
    result = solver.solve()
    assert check_witness(solver.to_smt2(), result.witness()) is None
    assert doubling(y == 2).check_witness(result.witness())
    assert set(z3.Z3_eval_smtlib2_string(z3.Context().ref(), result.obligations()).split()) == {"unsat"}


def test_limits_and_options():
    first, second = (doubling(y < 0, ticks=300000, **ENDLESS).solve() for _ in range(2))
    assert first == unknown and "tick" in first.reason
    assert first.statistics["total.ticks"] == second.statistics["total.ticks"]
    assert "time" in doubling(y < 0, timeout=0.05, **ENDLESS).solve().reason
    assert doubling(y < 0, preset="paper").check() == sat
    assert list_options()["invariants.first"].value == "true"


def test_termination():
    assert doubling(y < 0).terminates() == "NO"
    solver = HornSolver()
    solver.add_rule(P(x, y))
    solver.add_rule(P(x - 1, y), P(x, y), x > y)
    result = solver.terminates()
    assert result == "YES" and check_witness(solver.to_smt2(), result.witness(), termination=True) is None


def test_what_is_not_horn_is_unknown():
    solver = HornSolver()
    solver.add(P(0, 0) | P(1, 1))
    assert solver.check() == unknown and "not supported" in solver.reason_unknown()


@pytest.mark.parametrize("error, slip", [
    (TypeError, lambda solver: solver.add_rule(Bool("error"), P(x, y))), (TypeError, lambda solver: solver.add_rule(P)),
    (ValueError, lambda solver: solver.add(Implies(P(x, y), x > 5))), (ValueError, lambda solver: solver.model()),
    (ValueError, lambda solver: solver.solve().derivation()), (ValueError, lambda solver: solver.solve().path()),
    (KeyError, lambda solver: solver.solve().model()["Q"]), (ValueError, lambda solver: solver.check_witness("(")),
])
def test_misuse_is_an_exception_and_changes_nothing(error, slip):
    solver = doubling(y < 0)
    with pytest.raises(error):
        slip(solver)
    assert solver.check() == sat


def test_statistics_are_those_of_the_last_check():
    solver = doubling(y < 0)
    assert solver.statistics() == {}
    assert solver.check() == sat and solver.statistics()["total.ticks"] > 0
