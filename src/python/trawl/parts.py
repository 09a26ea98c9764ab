"""Parts of the solver that can be written in Python. Each goes to a solver as a keyword.

`tp=f`        f(scope, loop, model) gives a transitive relation over `x` and `x.next` that the model satisfies
`mbp=f`       f(scope, literals, model, kept) gives literals over `kept`, true in the model, that imply the projection
`sip=f`       f(scope, formula, model) gives literals, true in the model, that imply the formula
`engine=f`    f(scope, system) gives `Safe`, `Unsafe` or None
`pivot=C`     a subclass of `PivotRule`; likewise `branch` and `BranchRule`, and `decision` and `DecisionRule`

Engines call them from threads of their own. An exception in a part ends the search, which raises it again.
"""
from __future__ import annotations

import operator
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from . import _core
from ._session import PartSession
from .model import Model, native_model
from .sorts import BOOL
from .structure import TermList, Terms, flattened, formulas
from .terms import Term, TermLike, fitted


class Scope:
    """Where a part runs. It raises `Expired` outside of the part's call, and so do the models that a part is given."""

    def __init__(self, session: PartSession) -> None:
        self._session = session

    def count(self, name: str, amount: int = 1) -> None:
        """Adds to a count among the statistics."""
        self._session.use(lambda: self._session.scope.count(name, _natural(amount)))

    def spend(self, ticks: int = 1000) -> None:
        """A long loop must call this. It gives other engines their turns, and raises `Inconclusive` at a limit."""
        self._session.use(lambda: self._session.scope.spend(_natural(ticks)))

    def tp(self, loop: Terms, model: Model) -> Term:
        """The built-in `tp`, for a part that is one."""
        own = self._session
        return own.use(lambda: own.term(own.scope.tp(self._true_in(model, loop), native_model(model, own))))

    def mbp(self, literals: Terms, model: Model, kept: Terms) -> TermList:
        """The built-in `mbp`."""
        own = self._session
        return own.use(lambda: self._terms(own.scope.mbp(self._true_in(model, literals), native_model(model, own),
                                                         self._natives(flattened(kept)))))

    def sip(self, formula: TermLike, model: Model) -> TermList:
        """The built-in `sip`."""
        own = self._session
        return own.use(lambda: self._terms(own.scope.sip(self._true_in(model, fitted(formula, BOOL))[0],
                                                         native_model(model, own))))

    def invariants(self) -> TermList:
        """For an engine: what all engines have proved so far, as one formula for each location."""
        return self._session.use(lambda: self._terms(self._session.scope.invariants()))

    def share(self, invariants: Terms) -> bool:
        """For an engine: gives such formulas to all engines if they are inductive, and says whether they are."""
        return self._session.use(lambda: self._session.scope.share(self._natives(formulas(invariants))))

    def set_reason(self, reason: str) -> None:
        """For an engine: why the answer is `unknown`, should it return None."""
        self._session.use(lambda: self._session.scope.set_reason(reason))

    def _natives(self, terms: list[Term]) -> list[_core.Term]:
        return [self._session.native(term) for term in terms]

    def _true_in(self, model: Model, given: Terms) -> list[_core.Term]:
        parts = formulas(given)
        if not all(map(model.eval, parts)):
            raise ValueError("the model does not satisfy the formula")
        return self._natives(parts)

    def _terms(self, natives: list[_core.Term]) -> TermList:
        return TermList(map(self._session.term, natives))


def _natural(number: int) -> int:
    if not 0 <= operator.index(number) < 2**62:
        raise ValueError(f"expected a number from 0 to 2**62, not {number}")
    return number


@dataclass(frozen=True)
class Column:
    """A variable of the simplex, or a sum of variables, as it was at the call. `rows` counts those that have it."""

    id: int
    value: Fraction
    lower: Fraction | None
    upper: Fraction | None
    rows: int


@dataclass(frozen=True)
class Entry:
    """A column in a row of the tableau."""

    column: Column
    coefficient: Fraction


@dataclass(frozen=True, eq=False)
class Candidate:
    """A formula that the search could make true next.

    `holds`: whether the simplex's values satisfy it, if it is a bound. `held`: whether it was true when it last had a
    value. `hint`: whether the engine would have it tried first, or last.
    """

    formula: Term
    holds: bool | None
    held: bool
    hint: bool | None


class Heuristic:
    """Each solver makes its own, with its `scope`. No choice of one can make an answer wrong."""

    def __init__(self, scope: Scope) -> None:
        self.scope = scope


class PivotRule(Heuristic):
    """Each method returns a place in its list. By default this is Bland's rule."""

    def leaving(self, violated: Sequence[Column]) -> int:
        """Among the basic columns that are out of their bounds, by `id`."""
        return 0

    def entering(self, leaving: Column, entries: Sequence[Entry]) -> int:
        """Among the entries of the leaving column's row that can repair it."""
        return min(range(len(entries)), key=lambda place: entries[place].column.id)


class BranchRule(Heuristic):
    """Chooses among the integer variables whose values are fractions."""

    def choose(self, fractional: Sequence[Column]) -> int:
        """The place of the one to branch on."""
        return 0

    def upward(self, chosen: Column) -> bool:
        """Whether to try it above its value first. By default it goes toward zero."""
        return chosen.value < 0


class DecisionRule(Heuristic):
    """It is asked in the turns that the option `search.decide` gives to the formula's structure."""

    def disjunct(self, candidates: Sequence[Candidate]) -> int | None:
        """The place of the disjunct to try, in a disjunction that must hold. None lets the SAT solver decide."""
        return None

    def phase(self, condition: Candidate) -> bool:
        """The value to try for the condition of an `If` that must hold."""
        return condition.held if condition.holds is None else condition.holds


@dataclass(frozen=True, eq=False)
class Location:
    """A predicate, after simplification. Its arguments are variables, which locations may share."""

    index: int
    name: str
    arguments: TermList


@dataclass(frozen=True, eq=False)
class Rule:
    """A clause; a query has no `head`.

    The constraint has the arguments of `premises[i]` shifted by -i steps, and those of the head as `next`. Its other
    variables are existential.
    """

    premises: tuple[Location, ...]
    head: Location | None
    constraint: Term


@dataclass(frozen=True, eq=False)
class System:
    """The clauses that an engine gets."""

    locations: tuple[Location, ...]
    rules: tuple[Rule, ...]


@dataclass(frozen=True, eq=False)
class Safe:
    """An engine's proof: a formula over the arguments of each location, in their order. Trawl verifies it."""

    invariants: Sequence[TermLike]


@dataclass(frozen=True, eq=False)
class Unsafe:
    """An engine's counterexample, which Trawl verifies.

    Each step has its location, the values of its arguments, and the places of the earlier steps that are its premises.
    The last, by a query, has None and no values.
    """

    steps: Sequence[tuple[Location | None, Sequence[TermLike], Sequence[int]]]
