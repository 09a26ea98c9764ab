"""The solver for constrained Horn clauses."""
from __future__ import annotations

import operator
from collections.abc import Sequence
from typing import Any, NamedTuple

from . import _core
from ._frames import Framed
from ._options import own_session
from ._session import Session
from ._smtlib import script_text
from ._sources import Source, Text, read
from ._spelling import checked_name, encoded, unquoted
from .constructors import And, BoolVal, ForAll, Implies
from .derivation import Derivation, Step
from .errors import Inconclusive
from .model import HornModel, Symbol
from .results import SATISFIABILITY, Answer, Result
from .sorts import BOOL
from .structure import TermList, Terms, formulas, functions, variables
from .temporal import solve_termination
from .terms import Function, Term, TermLike, fitted


class Clause(NamedTuple):
    # It holds for all values of its free variables.
    formula: Term
    name: str | None


class Clauses:
    """The library's solver, with a script's clauses and then those that were added. It is made in its session."""

    def __init__(self, session: Session, script: _core.Script | None, added: Sequence[Clause]) -> None:
        self.session = session
        self.solver = _core.HornSolver(script) if script else _core.HornSolver(session.context)
        declared = session.adopt(script, constants_as_variables=False) if script else []
        self.symbols: list[Symbol] = list(dict.fromkeys([*declared, *functions(each.formula for each in added)]))
        # By number, each clause's name and line.
        self.origins: dict[int, tuple[str | None, int | None]] = {
            number: (unquoted(name), line) for number, line, name in (script.assertions() if script else [])}
        for formula, label in added:
            session.checkpoint()
            self.origins[self.solver.add(session.native(formula))] = label, None

    def steps(self, most: int) -> list[Step]:
        session = self.session
        predicates = {each.name: each for each in self.symbols if isinstance(each, Function)}
        steps: list[Step] = []
        for clause, predicate, arguments, premises, values in self.solver.trace(most):
            session.checkpoint()
            fact = BoolVal(False) if predicate is None else predicates[predicate](*map(session.term, arguments))
            name, line = self.origins[clause]
            steps.append(Step(len(steps) + 1, name or f"#{clause}", clause, line, fact,
                              tuple(steps[each] for each in premises),
                              {variable: session.term(value).value() for variable, value in values}))
        return steps


class HornResult(Result):
    """`holds` says whether the clauses have a model, which for Z3's `query` is the answer `unsat`."""

    def __init__(self, clauses: Clauses, holds: bool, is_query: bool) -> None:
        super().__init__(Answer.sat if holds != is_query else Answer.unsat, "", clauses.session.statistics())
        self._clauses, self._holds = clauses, holds

    def model(self) -> HornModel:
        if not self._holds:
            raise self._lacks("model")
        clauses = self._clauses
        return HornModel(clauses.session, clauses.solver, lambda: clauses.symbols)

    def derivation(self, most: int = 100_000) -> Derivation:
        if self._holds:
            raise self._lacks("derivation")
        limit = min(max(operator.index(most), 0), 2**62)
        return Derivation(self._clauses.session.search(lambda: self._clauses.steps(limit)))

    def witness(self) -> str:
        return self._clauses.session.search(self._clauses.solver.witness)

    def obligations(self) -> str:
        return self._clauses.session.search(self._clauses.solver.obligations)


def solve_clauses(session: Session, source: Text | _core.Script | None, added: Sequence[Clause] = (),
                  is_query: bool = False) -> Result:
    def work() -> tuple[Clauses, Answer, str]:
        clauses = Clauses(session, source.script(session) if isinstance(source, Text) else source, added)
        session.checkpoint()
        return clauses, SATISFIABILITY[clauses.solver.solve()], clauses.solver.reason()

    try:
        clauses, answer, reason = session.search(work)
    except Inconclusive as limit:
        answer, reason = Answer.unknown, str(limit)
    if answer == Answer.unknown:
        return Result(answer, reason, session.statistics())
    return HornResult(clauses, answer == Answer.sat, is_query)


class HornSolver(Framed[Clause]):
    """Horn clauses, which may start from those of a script. See `solve` for sources and options.

    `sat` means that the clauses have a model, so no query fires and the system is safe. That is so for Z3's rules too.
    The predicates of a script are the `Predicate`s of the same names and sorts. Each check starts afresh.
    """

    def __init__(self, source: Source | None = None, /, **options: Any) -> None:
        super().__init__(options)
        self._result: Result | None = None
        self._text: Text | None = None
        self._declared: list[Symbol] = []
        if source is not None:
            session, text = own_session({}), read(source)
            self._text, self._declared = text, session.search(lambda: session.adopt(text.script(session), False))

    def add_rule(self, head: TermLike, *body: Terms, name: str | None = None) -> None:
        """Adds that the body implies the head, for all values of the variables. Without a body, it is a fact.

        The head is a predicate applied to terms. The body has such atoms and any constraints.
        """
        atom = fitted(head, BOOL)
        if atom.op != "call":
            raise TypeError(f"the head of a rule is a Predicate applied to terms, not {atom}; see also add_query")
        self._add(Implies(And(*body), atom) if body else atom, name)

    def add_query(self, *body: Terms, name: str | None = None) -> None:
        """Adds that the body never holds. It describes an error."""
        self._add(Implies(And(*body), False), name)

    def add(self, *assertions: Terms, name: str | None = None) -> None:
        """Adds closed formulas, as SMT-LIB's `assert` does. If one is not Horn, checks give `unknown`."""
        given = formulas(*assertions)
        for free in variables(given):
            raise ValueError(f"{free} is free. Bind it with ForAll or use add_rule; "
                             f"a constant for the model to choose is Function({str(free)!r}, sort)()")
        for formula in given:
            self._add(formula, name)

    def _add(self, formula: Term, name: str | None) -> None:
        constants = {each.name for each in self._declared if isinstance(each, Function) and not each.parameters}
        for clash in constants.intersection(map(str, variables(formula))):
            raise ValueError(f"{clash} is a constant of the script, which is Function({clash!r}, sort)() here")
        self._log.append(Clause(formula, None if name is None else checked_name(name)))

    def assertions(self) -> TermList:
        """The clauses that have been added, as closed formulas. `parse` gives those of a source."""
        return TermList(ForAll(variables(each.formula), each.formula) for each in self._items())

    def predicates(self) -> dict[str, Function]:
        """By name, those of the source and of the clauses that have been added."""
        symbols = [*self._declared, *functions(each.formula for each in self._items())]
        return {each.name: each for each in symbols if isinstance(each, Function) and each.result == BOOL}

    def solve(self) -> Result:
        """The answer with its evidence, which later changes to the solver leave as it is."""
        self._result = None
        result = self._result = solve_clauses(self._new_session(), self._text, self._items())
        return result

    def check(self) -> Answer:
        """The answer alone. `model` and the like then give the rest."""
        return self.solve().answer

    def model(self) -> HornModel:
        """After `sat`."""
        result = self._last()
        if not isinstance(result, HornResult):
            raise result._lacks("model")
        return result.model()

    def derivation(self, most: int = 100_000) -> Derivation:
        """After `unsat`. See `Result.derivation`."""
        return self._last().derivation(most)

    def reason_unknown(self) -> str:
        """After `unknown`: why."""
        return self._last().reason

    def statistics(self) -> dict[str, int | float]:
        """The counts and seconds of `trawl --stats`, for the last check."""
        return self._result.statistics if self._result is not None else {}

    def terminates(self) -> Result:
        """Whether every chain of steps ends: `YES`, `NO` or `MAYBE`. It needs linear clauses, and ignores queries."""
        text = self._text if self._text and not self._items() else Text(encoded(self.to_smt2()))
        return solve_termination(self._new_session(), text)

    def check_witness(self, witness: str) -> str | None:
        """Has the kernel check a saved model or derivation. None if it is valid, and else why it is not confirmed."""
        session, text, added = self._new_session(), self._text, self._items()
        return session.search(
            lambda: Clauses(session, text.script(session) if text else None, added).solver.objection(encoded(witness)))

    def to_smt2(self) -> str:
        """The problem as a script, for the command line or another solver."""
        read_in = [(ForAll(variables(term), term), None) for term in
                   (self._text.terms(own_session({}), constants_as_variables=False) if self._text else [])]
        return script_text("HORN", [*read_in, *zip(self.assertions(), (each.name for each in self._items()))])

    def __repr__(self) -> str:
        return f"HornSolver({list(self.assertions())})"

    def _last(self) -> Result:
        if self._result is None:
            raise ValueError("there has been no check")
        return self._result
