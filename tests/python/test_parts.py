"""Parts that are written in Python: they are used, and no slip in one does harm."""
import gc
import threading
import weakref
from fractions import Fraction

import pytest

from problems import EXAMPLES, P, TRL_ALONE, doubling, x, y, z
from trawl import (And, Bools, Expired, Fault, FreshConst, If, IntSort, Not, Or, Solver, sat, shifted, solve,
                   substitute, unknown, unsat, variables)
from trawl.parts import BranchRule, DecisionRule, PivotRule, Safe, Unsafe

ALONE = {"jobs": 1, "invariants_first": False}


def signs(scope, loop, model):
    scope.count("signs")
    solver = Solver()
    solver.add(loop)
    orders = [order for each in variables(loop) if each.step == 0 for order in (each <= each.next, each >= each.next)]
    return And([order for order in orders if solver.check(Not(order)) == unsat])


def test_a_tp_is_used():
    result = doubling(y < 0, tp=signs, extend_self_check=True, **TRL_ALONE).solve()
    assert result == sat and result.statistics["trl/signs"] > 0


def test_a_tp_may_have_new_variables():
    def multiples(scope, loop, model):
        n = FreshConst(IntSort())
        return And(n > 0, [each.next == each + n * (model[each.next].value() - model[each].value())
                           for each in variables(loop) if each.step == 0])
    assert doubling(y != 2 * x, tp=multiples, extend_self_check=True, **TRL_ALONE).check() == sat


@pytest.mark.parametrize("kind", ["tp", "mbp", "sip"])
@pytest.mark.parametrize("example", ["even-steps", "fill-and-drain"])
def test_a_part_that_wraps_the_built_in_one_makes_the_same_run(kind, example):
    calls = []

    def wrapper(scope, *arguments):
        calls.append(arguments)
        return getattr(scope, kind)(*arguments)

    plain, wrapped = (solve(EXAMPLES / f"{example}.smt2", **TRL_ALONE, **part) for part in ({}, {kind: wrapper}))
    assert calls and wrapped == sat and wrapped.statistics["trl/trl.relations"] == plain.statistics["trl/trl.relations"]


def test_a_part_may_speak_of_divisibility():
    def parities(scope, loop, model):
        return And([(each.next - each) % 2 == 0 for each in variables(loop)
                    if each.step == 0 and model.eval((each.next - each) % 2 == 0)])
    assert doubling(y % 2 != 0, tp=parities, extend_self_check=True, ticks=5000000, **TRL_ALONE).check() == sat


def test_an_mbp_is_used():
    def point(scope, literals, model, kept):
        scope.count("points")
        return substitute(And(literals), {each: model[each] for each in variables(literals) if each not in kept})
    result = solve(EXAMPLES / "off-by-one.smt2", mbp=point, extend_self_check=True, **TRL_ALONE)
    assert result == unsat and result.statistics["trl/points"] > 0


def test_rules_are_asked_and_what_they_are_shown_lasts():
    shown = {"pivot": [], "branch": [], "decision": []}

    class Pivots(PivotRule):
        def entering(self, leaving, entries):
            shown["pivot"].append(leaving)
            return len(entries) - 1

    class Branches(BranchRule):
        def choose(self, fractional):
            shown["branch"] += fractional
            return 0

    class Decisions(DecisionRule):
        def disjunct(self, candidates):
            shown["decision"] += candidates
            return len(candidates) - 1

    solver = Solver(pivot=Pivots, branch=Branches, decision=Decisions, search_decide="structure")
    solver.add(27 <= 11 * x + 13 * y, 11 * x + 13 * y <= 45, -10 <= 7 * x - 9 * y, 7 * x - 9 * y <= 4, Or(Bools("p q")))
    assert solver.check() == unsat and all(shown.values())
    del solver
    assert all(each.lower is not None and each.value < each.lower or each.value > each.upper
               for each in shown["pivot"])
    assert all(isinstance(each.value, Fraction) and each.value.denominator > 1 for each in shown["branch"])
    assert {str(each.formula) for each in shown["decision"]} == {"p", "q"}


def unrolling(scope, system):
    """Bounded model checking of one location."""
    [location] = system.locations
    facts, steps, queries = (
        [rule.constraint for rule in system.rules if (bool(rule.premises), bool(rule.head)) == kind]
        for kind in ((False, True), (True, True), (True, False)))
    solver = Solver()
    solver.add(Or(facts))
    depth = 1
    while solver.check(shifted(Or(queries), depth)) == unsat:
        solver.add(shifted(Or(steps), depth))
        depth += 1
    model = solver.model()
    states = [(location, [model[shifted(each, i + 1)] for each in location.arguments], [i - 1] if i else [])
              for i in range(depth)]
    return Unsafe([*states, (None, [], [depth - 1])])


def test_an_engine_finds_a_counterexample_or_stops_at_the_limit():
    assert len(doubling(y == 6, engine=unrolling, **ALONE).solve().derivation()) == 5
    result = doubling(y == 7 + 2 * x, engine=unrolling, ticks=200000, **ALONE).solve()
    assert result == unknown and "tick" in result.reason


def test_an_engine_proves_safety_or_gives_its_reason():
    def positive(scope, system):
        return Safe([And([each >= 0 for each in location.arguments]) for location in system.locations])
    assert doubling(y < 0, engine=positive, **ALONE).solve().model()[P](1, 2)
    result = doubling(y < 0, engine=lambda scope, system: scope.set_reason("no idea"), **ALONE).solve()
    assert result == unknown and "no idea" in result.reason


def test_an_engine_that_never_ends_takes_turns_with_the_others():
    def idle(scope, system):
        while True:
            scope.spend(100000)
    assert doubling(y != 2 * x, engine=idle, portfolio_python=50, **ALONE).check() == sat


@pytest.mark.parametrize("error, part", [
    (Fault, {"engine": lambda scope, system: Unsafe([(None, [], [])])}),
    (Fault, {"engine": lambda scope, system: Safe([])}),
    (Fault, {"engine": lambda scope, system: Safe([True])}),
    (TypeError, {"engine": lambda scope, system: "sat"}),
    (TypeError, {"engine": lambda scope, system: Unsafe([(system.locations[0], [1, 2, 3], [])])}),
    (IndexError, {"engine": lambda scope, system: Unsafe([(None, [], [5])])}),
    (ZeroDivisionError, {"tp": lambda scope, loop, model: 1 / 0}),
    (TypeError, {"tp": lambda scope, loop, model: None}),
    (TypeError, {"tp": lambda loop: True}),
    (Fault, {"tp": lambda scope, loop, model: False}),
    (Fault, {"tp": lambda scope, loop, model: x * y == 0}),
    (ValueError, {"tp": lambda scope, loop, model: shifted(And(loop), 1)}),
    (ValueError, {"tp": lambda scope, loop, model: scope.spend(-1)}),
    (ValueError, {"tp": lambda scope, loop, model: scope.tp(loop, solve(x > 0, jobs=1).model())}),
    (ValueError, {"tp": lambda scope, loop, model: scope.tp(False, model)}),
    (Fault, {"mbp": lambda *arguments: [False]}),
    (SystemExit, {"mbp": lambda *arguments: exit(3)}),
    (IndexError, {"pivot": type("Wild", (PivotRule,), {"leaving": lambda self, violated: -1})}),
    (KeyError, {"pivot": lambda scope: {}["rule"]}),
])
def test_a_slip_in_a_part_is_raised_by_the_search(error, part):
    with pytest.raises(error):
        doubling(y == 2 * x + 1, **(TRL_ALONE | part)).check()


def test_a_solver_works_again_after_its_part_has_raised():
    class Once(PivotRule):
        errors = [KeyError("once")]

        def leaving(self, violated):
            if self.errors:
                raise self.errors.pop()
            return 0

    solver = Solver(pivot=Once)
    solver.add(x + y > 3, x - y > 3, x + 2 * y < z)
    with pytest.raises(KeyError, match="once"):
        solver.check()
    assert solver.check() == sat and solver.check(x < 0) == unsat


def test_scopes_and_models_expire_while_terms_and_solvers_last():
    kept, errors = [], []

    def from_another_thread(scope):
        try:
            scope.spend()
        except Expired as error:
            errors.append(error)

    def keeping(scope, loop, model):
        solver = Solver()
        solver.add(loop)
        assert solver.check() == sat
        kept.append((scope, loop, model, solver, solver.model()))
        thread = threading.Thread(target=from_another_thread, args=[scope])
        thread.start()
        thread.join()
        return signs(scope, loop, model)

    assert doubling(y < 0, tp=keeping, **TRL_ALONE).check() == sat and errors
    gc.collect()
    scope, loop, model, solver, own_model = kept[0]
    for late in (scope.spend, lambda: scope.count("late"), lambda: model[x], lambda: own_model[x], solver.statistics):
        with pytest.raises(Expired):
            late()
    assert repr(model) == "<an expired model>"
    assert solve(loop, x == If(y > 0, 1, 2)) == sat and solver.check(Not(And(loop))) == unsat


def test_a_part_cannot_use_the_solver_that_calls_it():
    class Nosy(PivotRule):
        def leaving(self, violated):
            return solver.check()

    solver = Solver(pivot=Nosy)
    solver.add(x + y > 3, x - y > 3)
    with pytest.raises(RuntimeError, match="at work"):
        solver.check()


def test_a_solver_that_its_part_refers_to_is_collected():
    def made():
        solver = doubling(y < 0, tp=lambda *arguments: solver and signs(*arguments), **TRL_ALONE)
        assert solver.check() == sat
        return weakref.ref(solver)

    reference = made()
    gc.collect()
    assert reference() is None
