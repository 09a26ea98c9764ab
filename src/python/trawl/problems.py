"""Whole problems in one call."""
from __future__ import annotations

from typing import Any

from . import _core
from ._options import own_session
from ._session import OwnSession
from ._sources import ARI, PLAIN, QUERY, VMT, Source, Text, is_of_z3, is_source, read
from ._spelling import encoded
from .errors import Inconclusive, Unsupported
from .horn import HornSolver, solve_clauses
from .results import Answer, Result
from .smt import Assertion, Mirror, SmtResult, Solver
from .structure import TermList, Terms, formulas
from .temporal import solve_properties, solve_termination


def _solve_plain(mirror: Mirror, log: list[Assertion]) -> Result:
    result = SmtResult(mirror, log, [])
    result.statistics = mirror.session.statistics()
    return result


def _solve_script(session: OwnSession, text: Text) -> Result:
    try:
        script = session.search(lambda: text.script(session))
    except (Unsupported, Inconclusive) as obstacle:
        return Result(Answer.unknown, str(obstacle), session.statistics())

    def as_clauses() -> Result:
        return solve_clauses(session, script, is_query=script.kind() == QUERY)

    def as_plain() -> Result:
        mirror = Mirror(session, text)
        session.use(lambda: mirror.load(script))
        return _solve_plain(mirror, [])

    first, second = (as_plain, as_clauses) if script.kind() == PLAIN else (as_clauses, as_plain)
    result = first()
    # Both decide the same question, and each takes some problems that the other does not.
    if result.reason.startswith("not supported") and script.kind() != QUERY:
        other = second()
        return result if other.reason.startswith("not supported") else other
    return result


def solve(problem: Source | Terms, /, *more: Terms, query: object = None, property: int | None = None,
          termination: bool = False, **options: Any) -> Result:
    """Solves a problem, and answers as the command line does: `trawl.solve("loop.smt2", timeout=10).answer`.

    The problem is one of these:

    - a path, a text, bytes or an open file, with SMT-LIB, ARI or VMT-LIB, perhaps under gzip. Of a script, the first
      check is answered. Of VMT-LIB, each property is, or only the given `property`.
    - a `Solver` of Z3, or a `Fixedpoint` with a `query`, which is a formula or a relation
    - formulas, for a plain SMT problem

    With `termination`, the question is whether linear Horn clauses terminate.

    The options are `timeout` in seconds, `ticks`, `jobs`, `engine`, `preset` and `check` as on the command line; those
    of `list_options`, with `_` for `.` and `-`; and the parts of `trawl.parts`.
    """
    session = own_session(options)
    if not is_source(problem):
        if query is not None or property is not None or termination:
            raise TypeError("query, property and termination are not for formulas")
        terms: Any = problem
        return _solve_plain(Mirror(session, None), [Assertion(each) for each in formulas(terms, *more)])
    if more:
        raise TypeError("solve takes one source; a Solver or a HornSolver can add formulas to it")
    if is_of_z3(problem, "Fixedpoint") and query is None and not termination:
        raise TypeError("a Fixedpoint needs a query")
    text = read(problem, query)
    language = text.language(session)
    if language == VMT or property is not None:
        if termination:
            raise TypeError("in VMT-LIB, the live property false asks for termination")
        return solve_properties(session, text, property)
    return solve_termination(session, text) if language == ARI or termination else _solve_script(session, text)


def check_witness(problem: Source, witness: str, /, termination: bool = False, **options: Any) -> str | None:
    """Has the kernel check a saved witness for Horn clauses or a transition system, without solving.

    None if it is valid, and else why it is not confirmed.
    """
    session, text = own_session(options), read(problem)
    language = text.language(session)

    def work() -> str | None:
        if language == VMT:
            return _core.VmtSolver(session.context, text.content).objection(encoded(witness))
        if language == ARI or termination:
            return _core.TerminationSolver(session.context, text.content).objection(encoded(witness))
        return _core.HornSolver(text.script(session)).objection(encoded(witness))

    return session.search(lambda: text.located(work))


def parse(source: Source, /) -> TermList:
    """The assertions of an SMT-LIB script, up to its first check, as simplified terms."""
    return TermList(read(source).terms(own_session({})))


def SolverFor(logic: str, /, **options: Any) -> Solver | HornSolver:
    """A `HornSolver` for the logic "HORN", and a `Solver` for any other."""
    return HornSolver(**options) if logic == "HORN" else Solver(**options)
