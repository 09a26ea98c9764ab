"""Transition systems from terms."""
from fractions import Fraction

import pytest

from problems import EXAMPLES, x, y
from trawl import (BitVec, Bool, Const, EnumSort, Function, If, Not, Real, TransitionSystem, check_witness, ltl, safe,
                   solve, unsafe)

CYCLE = TransitionSystem(x == 0, x.next == If(x < 2, x + 1, 0))


def test_an_invariant_holds_or_has_a_path():
    result = CYCLE.check_invariant(x <= 2)
    assert result == safe and check_witness(CYCLE.to_vmt(x <= 2), result.witness()) is None
    result = CYCLE.check_invariant(x < 2)
    assert result == unsafe and result.path() == [{"x": 0}, {"x": 1}, {"x": 2}] and result.loop() == []


def test_states_have_values_of_every_sort():
    colour, (red, green) = EnumSort("Colour", ["red", "green"])
    r, b, p, c = Real("r"), BitVec("b", 4), Bool("p q"), Const("c", colour)
    system = TransitionSystem([r == -1, b == 15, p, c == red], [r.next == r / 3, b.next == b + 2, p.next == Not(p),
                                                                c.next == green])
    last = system.check_invariant(p).path()[-1]
    assert last == {"r": Fraction(-1, 3), "b": 1, "p q": False, "c": green.value()}


def test_liveness_and_ltl():
    result = CYCLE.check_live(x > 0)
    assert result == unsafe and {state["x"] for state in result.loop()} == {0, 1, 2}
    assert CYCLE.check_ltl(ltl.G(ltl.F(x == 0))) == safe
    assert CYCLE.check_ltl(ltl.U(x == 0, x == 2)).path()[0] == {"x": 0}


def test_termination():
    assert CYCLE.terminates() == "NO"
    assert TransitionSystem(True, [x > y, x.next < x, y.next == y]).terminates() == "YES"


def test_the_properties_of_a_file():
    path = EXAMPLES / "countdown.vmt"
    assert solve(path) == unsafe and solve(path, property=0) == safe
    assert solve(path, property=1).path()[-1]["x"] >= 1000
    with pytest.raises(ValueError, match="no property 9"):
        solve(path, property=9)


@pytest.mark.parametrize("slip", [
    lambda: TransitionSystem(x.next == 0, True), lambda: TransitionSystem(True, x.next.next == x),
    lambda: CYCLE.check_invariant(x.next > 0), lambda: CYCLE.check_invariant(Bool("x")),
    lambda: CYCLE.check_invariant(x < Function("c", x.sort())()),
    lambda: CYCLE.check_invariant(x < 9).path()])
def test_misuse_is_an_exception(slip):
    with pytest.raises(ValueError):
        slip()
