"""Between the library's calls and the parts. They check what a part returns, so that a slip is an exception."""
from __future__ import annotations

import operator
from collections.abc import Callable, Sequence
from typing import Any, TypeAlias

from . import _core
from ._session import OwnSession, PartSession
from ._spelling import fraction
from .errors import Inconclusive
from .model import Model
from .parts import Candidate, Column, Entry, Location, Rule, Safe, Scope, System, Unsafe
from .sorts import BOOL
from .structure import TermList, formulas, variables
from .terms import Term, fit_all, fitted

Home: TypeAlias = Callable[[], OwnSession | None]
NativeStep: TypeAlias = tuple[int | None, list[_core.Term], list[int]]


def _terms(session: PartSession, natives: list[_core.Term]) -> TermList:
    return TermList(map(session.term, natives))


def _model(session: PartSession, native: _core.Model, about: Sequence[Term]) -> Model:
    return Model(session, native, lambda: list(variables(about)))


def _natives(session: PartSession, kind: str, result: Any) -> list[_core.Term]:
    if result is None:
        raise TypeError(f"the {kind} has returned None")
    return [session.native(each) for each in formulas(result)]


def _tp(part: Any, session: PartSession, natives: list[_core.Term], model: _core.Model) -> _core.Term:
    loop = _terms(session, natives)
    relation = _natives(session, "tp", part(Scope(session), loop, _model(session, model, loop)))
    whole = _core.make("and", relation, ())
    if any(each.step not in (0, 1) for each in variables(session.term(whole))):
        raise ValueError("a tp relates the steps 0 and 1, and no others")
    return whole


def _mbp(part: Any, session: PartSession, natives: list[_core.Term], model: _core.Model,
         kept: list[_core.Term]) -> list[_core.Term]:
    literals = _terms(session, natives)
    result = part(Scope(session), literals, _model(session, model, literals), _terms(session, kept))
    return _natives(session, "mbp", result)


def _sip(part: Any, session: PartSession, native: _core.Term, model: _core.Model) -> list[_core.Term]:
    formula = session.term(native)
    return _natives(session, "sip", part(Scope(session), formula, _model(session, model, [formula])))


def _place(choice: Any, count: int) -> int:
    if not 0 <= operator.index(choice) < count:
        raise IndexError(f"the choice {choice} is not one of {count} places")
    return operator.index(choice)


def _steps(session: PartSession, system: System, finding: Unsafe) -> list[NativeStep]:
    steps: list[NativeStep] = []
    for location, values, premises in finding.steps:
        if location is not None and location not in system.locations:
            raise ValueError("a step's location is not one of the system's")
        sorts = [each.sort() for each in location.arguments] if location else []
        terms = fit_all(location.name if location else "the last step", values, sorts)
        if variables(terms):
            raise ValueError("the values of a step are constants")
        steps.append((location.index if location else None, [session.native(each) for each in terms],
                      [_place(each, len(steps)) for each in premises]))
    return steps


def _engine(part: Any, session: PartSession, places: list[tuple[str, list[_core.Term]]],
            rules: list[tuple[list[int], int | None, _core.Term]]) -> tuple[int, list[_core.Term], list[NativeStep]]:
    locations = tuple(Location(index, name, _terms(session, each)) for index, (name, each) in enumerate(places))
    system = System(locations, tuple(
        Rule(tuple(locations[each] for each in premises), None if head is None else locations[head], session.term(body))
        for premises, head, body in rules))
    finding = part(Scope(session), system)
    if isinstance(finding, Safe):
        return 0, [session.native(fitted(each, BOOL)) for each in finding.invariants], []
    if isinstance(finding, Unsafe):
        return 1, [], _steps(session, system, finding)
    if finding is not None:
        raise TypeError(f"an engine returns Safe, Unsafe or None, not {finding!r}")
    return 2, [], []


def _column(native: tuple[int, str, str, str, int]) -> Column:
    number, value, lower, upper, rows = native
    return Column(number, fraction(value), fraction(lower) if lower else None, fraction(upper) if upper else None, rows)


def _ask(rule: Any, session: PartSession, question: str, first: Any, entries: Any = ()) -> int | None:
    def candidate(formula: _core.Term, holds: bool | None, held: bool, hint: bool | None) -> Candidate:
        return Candidate(session.term(formula), holds, held, hint)

    match question:
        case "upward": return bool(rule.upward(_column(first)))
        case "phase": return bool(rule.phase(candidate(*first)))
        case "entering":
            shown = [Entry(_column(column), fraction(coefficient)) for column, coefficient in entries]
            return _place(rule.entering(_column(first), shown), len(entries))
        case "disjunct":
            choice = rule.disjunct([candidate(*each) for each in first])
            return None if choice is None else _place(choice, len(first))
    return _place(getattr(rule, question)([_column(each) for each in first]), len(first))


_FUNCTIONS: dict[str, Callable[..., Any]] = {"tp": _tp, "mbp": _mbp, "sip": _sip, "engine": _engine}


def adapted(kind: str, home: Home) -> Callable[..., Any]:
    """What the library calls for the part of that kind among those of the session that `home` gives."""
    def called(session: PartSession, work: Callable[[Any], Any]) -> Any:
        outer = home()
        if outer is None:
            raise Inconclusive("the solver is gone")
        with session.opened(outer):
            return work(outer.parts[kind])

    def function(scope: _core.Scope, *arguments: Any) -> Any:
        session = PartSession(scope)
        return called(session, lambda part: _FUNCTIONS[kind](part, session, *arguments))

    def make_rule(scope: _core.Scope) -> Callable[..., Any]:
        session = PartSession(scope)
        rule = called(session, lambda part: part(Scope(session)))
        return lambda *question: called(session, lambda _: _ask(rule, session, *question))

    if kind in _FUNCTIONS:
        return function
    return make_rule
