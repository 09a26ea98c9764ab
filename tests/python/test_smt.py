"""The incremental solver, its models, and the projections."""
import copy
import random

import pytest
import z3

from problems import x, y, z
from trawl import (And, BitVec, Bools, Distinct, Exists, ForAll, Function, Implies, Inconclusive, Ints, IntSort, Not,
                   Or, Real, Solver, interpolate, interpolate_sequence, mbp, qe, sat, solve, unknown, unsat,
                   variables)


def is_valid(formula):
    return solve(Not(formula)) == unsat


def pigeons(count):
    places = Ints(f"p{i}" for i in range(count))
    return And(Distinct(places), *(And(0 < each, each < count) for each in places))


def test_random_pushes_and_pops_agree_with_z3():
    generator = random.Random(1)
    ours, theirs, answers = Solver(), z3.Solver(), set()
    for _ in range(400):
        move, (i, j), bound = generator.random(), generator.sample(range(3), 2), generator.randint(-2, 3)
        pair = [terms[i] - terms[j] <= bound for terms in ([x, y, z], z3.Ints("x y z"))]
        depth = ours.num_scopes()
        count = generator.randint(0, depth)
        for solver, formula in zip((ours, theirs), pair):
            if move < 0.2 or depth == 0:
                solver.push()
            elif move < 0.6:
                solver.add(formula)
            elif move < 0.75:
                solver.pop(count)
        if move >= 0.75:
            answers.add(answer := ours.check(pair[0]))
            assert answer == str(theirs.check(pair[1]))
            assert answer == unsat or ours.model().eval(And(ours.assertions(), pair[0]))
    assert answers == {sat, unsat}


def test_a_model_outlasts_its_check_and_its_solver():
    solver = Solver()
    with solver.frame():
        solver.add(x == 3, y == x + 1)
        assert solver.check() == sat
        model = solver.model()
    assert solver.check(x == 9) == sat and solver.num_scopes() == 0
    del solver
    assert repr(model) == "[x = 3, y = 4]" and int(model["y"]) == 4 and x in model and z not in model
    assert "<td" in model._repr_html_()


@pytest.mark.parametrize("copied", [copy.copy, copy.deepcopy])
def test_a_copy_is_independent(copied):
    solver = Solver()
    solver.add(x > 0)
    assert solver.check() == sat
    other = copied(solver)
    other.add(x < 0)
    assert other.check() == unsat and solver.check() == sat


def test_a_function_comes_back_as_a_definition():
    f = Function("f", IntSort(), IntSort())
    script = "(declare-fun f (Int) Int) (declare-const x0 Int) (assert (and (= (f x0) 5) (= x0 1) (= (f 2) 7)))"
    for problem in ([f(1) == 5, f(2) == 7], script):
        definition = solve(problem).model()[f]
        assert definition(1) == 5 and definition(2) == 7


def test_a_core_has_the_assumptions_and_names_that_matter():
    p, q, r = Bools("p q r")
    solver = Solver()
    solver.add(Implies(p, x > 0), Implies(q, y > 0))
    solver.assert_and_track(x < 0, "r")
    assert solver.check(p, q) == unsat
    assert set(solver.unsat_core()) == {p, r}


def test_formulas_can_be_added_to_a_script():
    solver = Solver("(declare-const x Int) (declare-const b (_ BitVec 8)) (assert (and (> x 3) (= b #x07)))")
    solver.add(x < 5)
    assert solver.check() == sat and repr(solver.model()) == "[x = 4, b = 7]"
    assert solver.check(BitVec("b", 8) > 7) == unsat
    assert solve(solver.to_smt2()).model()[x] == 4


def test_a_limit_gives_unknown_and_leaves_the_solver_usable():
    solver = Solver(ticks=20000)
    with solver.frame():
        solver.add(pigeons(12))
        assert solver.check() == unknown and "tick" in solver.reason_unknown()
        with pytest.raises(ValueError, match="no model"):
            solver.model()
    assert solver.statistics()["total.ticks"] >= 20000
    assert solver.check(x > 0) == sat
    with pytest.raises(Inconclusive):
        qe(pigeons(12), [], ticks=20000)


def test_the_kernel_can_confirm_each_answer():
    result = solve(x > y, y > x, check=True)
    assert result == unsat and any(name.startswith(("check", "kernel")) for name in result.statistics)


def test_quantifiers_and_division_by_zero():
    assert solve(ForAll(x, Exists(y, y > x))) == sat
    assert solve(ForAll(x, x > y)) == unsat
    assert solve(x / 0 == 1, x % 0 == 2, Real("r") / 0 == 3) == sat


def test_projections():
    formula = And(x == 2 * y, Or(y > 3, y < -3))
    assert is_valid(qe(Exists(y, formula)) == And(x % 2 == 0, Or(x >= 8, x <= -8)))
    model = solve(formula, x > 0).model()
    assert is_valid(mbp(formula, model, [x]) == And(x % 2 == 0, x >= 8))
    with pytest.raises(ValueError):
        mbp(x < 0, model, [x])


def test_interpolants():
    first, second = And(x < y, y < z), z < x
    middle = interpolate(first, second)
    assert set(variables(middle)) == {x, z} and is_valid(Implies(first, middle)) and solve(middle, second) == unsat
    assert interpolate(x < y, y < z) is None
    assert len(interpolate_sequence([x == 0, y == x + 1, y < 0])) == 2


@pytest.mark.parametrize("error, slip", [
    (ValueError, lambda solver: solver.pop()), (ValueError, lambda solver: solver.model()),
    (TypeError, lambda solver: solver.add(x)), (TypeError, lambda solver: solver.check(None)),
    (ValueError, lambda solver: solver.check() and solver.unsat_core()),
    (ValueError, lambda solver: solver.set(no_such_option=1)), (ValueError, lambda solver: solver.set(timeout=-1)),
    (TypeError, lambda solver: solver.set(timeout="1")), (TypeError, lambda solver: solver.set(tp=3)),
    (ValueError, lambda solver: solver.set("engine", "none")),
])
def test_misuse_is_an_exception_and_changes_nothing(error, slip):
    solver = Solver()
    solver.add(x == 1)
    with pytest.raises(error):
        slip(solver)
    assert solver.check() == sat and solver.model()[x] == 1
