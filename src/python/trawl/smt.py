"""The SMT solver."""
from __future__ import annotations

import functools
import operator
from collections.abc import Sequence
from typing import Any, NamedTuple

from . import _core
from ._frames import Framed
from ._options import nearest_session, own_session
from ._session import Session
from ._smtlib import script_text
from ._sources import QUERY, Source, Text, read
from .constructors import Bool, Implies
from .errors import Expired, Inconclusive
from .model import Model, Symbol, symbols_of
from .results import SATISFIABILITY, Answer, Result
from .sorts import BOOL
from .structure import TermList, Terms, formulas
from .terms import Term, TermLike, fitted


class Assertion(NamedTuple):
    formula: Term
    # It is assumed at each check, and the formula holds only under it.
    tracker: Term | None = None


class Mirror:
    """A solver of the library, which is brought up to date at each check. All its methods run in its session."""

    def __init__(self, session: Session, text: Text | None) -> None:
        self.session, self._text = session, text
        self.declared: list[Symbol] = []
        self.checks = 0
        self._script: _core.Script | None = None
        self._solver: _core.SmtSolver | None = None
        self._log: list[Assertion | None] = []

    def load(self, script: _core.Script | None = None) -> None:
        if self._text and self._script is None:
            script = script or self._text.script(self.session)
            if script.kind() == QUERY:
                raise ValueError(f"{self._text.name} has Z3's rules, which are for HornSolver or solve")
            self.declared = self.session.adopt(script, constants_as_variables=True)
            self._script = script

    def _close(self) -> None:
        self._solver = None

    def _live(self) -> _core.SmtSolver:
        """No variable may hold it, since a traceback could keep that past the end of an engine's context."""
        if self._solver is None:
            raise Expired("that check was made in an earlier call of the part")
        return self._solver

    def _start(self) -> None:
        self.load()
        self.session.on_close(self._close)
        self._solver, self._log = _core.SmtSolver(self.session.context), []
        for formula in self._script.formulas() if self._script else []:
            self._live().add(formula)

    def _follow(self, log: Sequence[Assertion | None]) -> None:
        same = [*map(operator.is_, self._log, log), False].index(False)
        # An assertion can only be taken back with its whole frame.
        while 0 <= same < len(self._log) and self._log[same] is not None:
            same -= 1
        if self._solver is None or same < 0:
            self._start()
        while len(self._log) > max(same, 0):
            if self._log.pop() is None:
                self._live().pop()
        for item in log[len(self._log):]:
            self.session.checkpoint()
            if item is None:
                self._live().push()
            else:
                self._live().add(self.session.native(item.formula))
            self._log.append(item)

    def check(self, log: Sequence[Assertion | None], assumptions: Sequence[Term]) -> tuple[Answer, str]:
        self.checks += 1
        try:
            self._follow(log)
            natives = [self.session.native(each) for each in assumptions]
            self.session.checkpoint()
            return SATISFIABILITY[self._live().check(natives)], self._live().reason()
        except BaseException as error:
            self._close()  # The next check starts afresh.
            if not isinstance(error, Inconclusive):
                raise
            return Answer.unknown, str(error)

    def after(self, check: int) -> _core.SmtSolver:
        if check != self.checks:
            raise ValueError("the solver has moved on since that check")
        return self._live()


class SmtResult(Result):
    """The library's solver has the model and the core only until its next check."""

    def __init__(self, mirror: Mirror, log: Sequence[Assertion | None], assumptions: list[Term]) -> None:
        def work() -> tuple[Answer, str, int]:
            return *mirror.check(log, assumptions), mirror.checks

        self._mirror, self._log, self._assumptions = mirror, log, assumptions
        answer, reason, self._check = mirror.session.search(work)
        if answer == Answer.unknown:
            mirror.session.use(mirror.session.poll)
        super().__init__(answer, reason, {})

    def model(self) -> Model:
        if self.answer != Answer.sat:
            raise self._lacks("model")
        return self._model

    @functools.cached_property
    def _model(self) -> Model:
        mirror, terms = self._mirror, [*(item.formula for item in self._log if item), *self._assumptions]
        native = mirror.session.use(lambda: mirror.after(self._check).model())
        return Model(mirror.session, native, lambda: symbols_of(mirror.declared, terms))

    def core(self) -> TermList:
        if self.answer != Answer.unsat:
            raise self._lacks("core")
        places = self._mirror.session.search(lambda: self._mirror.after(self._check).core())
        return TermList(self._assumptions[place] for place in sorted(places))


class Solver(Framed[Assertion]):
    """An incremental SMT solver, which may start from the assertions of a script. See `solve` for sources and options.

    The constants that a script declares are the variables of the same names and sorts. Inside a part, a solver without
    options runs under the engine's limits, and its models last for the part's call.
    """

    def __init__(self, source: Source | None = None, /, **options: Any) -> None:
        self._mirror: Mirror | None = None
        self._result: SmtResult | None = None
        super().__init__(options)
        self._text = None if source is None else read(source)
        if self._text:
            mirror = self._current_mirror()
            mirror.session.search(mirror.load)

    def set(self, name: str | None = None, value: object = None, /, **options: Any) -> None:
        """Sets options, as in `set(timeout=2.5)`. Times are in seconds. The next check starts afresh."""
        super().set(name, value, **options)
        self._mirror = None

    def add(self, *assertions: Terms) -> None:
        """Asserts formulas, or lists of them."""
        self._log += map(Assertion, formulas(*assertions))

    def assert_and_track(self, formula: TermLike, name: str | Term) -> None:
        """Asserts a formula, for which the Boolean variable of that name stands in `unsat_core`."""
        tracker = Bool(name) if isinstance(name, str) else fitted(name, BOOL)
        self._log.append(Assertion(Implies(tracker, formula), tracker))

    def assertions(self) -> TermList:
        """Those that have been added. `parse` gives those of a source."""
        return TermList(item.formula for item in self._items())

    def check(self, *assumptions: Terms) -> Answer:
        """`sat`, `unsat` or `unknown`, under assumptions that may be any formulas."""
        self._result, log = None, tuple(self._log)
        trackers = [item.tracker for item in log if item and item.tracker is not None]
        result = self._result = SmtResult(self._current_mirror(), log, formulas(trackers, *assumptions))
        return result.answer

    def model(self) -> Model:
        """After `sat`."""
        return self._last().model()

    def unsat_core(self) -> TermList:
        """After `unsat`: assumptions and tracked names that suffice for it. They may not be minimal."""
        return self._last().core()

    def reason_unknown(self) -> str:
        """After `unknown`: why."""
        return self._last().reason

    def statistics(self) -> dict[str, int | float]:
        """The counts and seconds of `trawl --stats`, since the options were last set."""
        return self._session.statistics() if self._session else {}

    def to_smt2(self) -> str:
        """The problem as a script."""
        trackers = [item.tracker for item in self._items() if item.tracker is not None]
        terms = [*(self._text.terms(own_session({})) if self._text else []), *self.assertions(), *trackers]
        return script_text("ALL", [(term, None) for term in terms])

    def __repr__(self) -> str:
        return f"Solver({list(self.assertions())})"

    def _last(self) -> SmtResult:
        if self._result is None:
            raise ValueError("there has been no check")
        return self._result

    def _current_mirror(self) -> Mirror:
        mirror = self._mirror
        if mirror is None or not mirror.session.is_usable():
            session = own_session(self._options) if self._text else nearest_session(self._options)
            mirror = self._mirror = Mirror(session, self._text)
            self._session = session
        return mirror
