"""Counterexamples to Horn clauses."""
from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from ._tables import html_table, text_table
from .terms import Term, as_term
from .values import Value

_HEADS = ("step", "clause", "from", "derives", "with")
_SHOWN = 60


@dataclass(frozen=True, eq=False)
class Step:
    """A clause derives a fact from premises, which are earlier steps.

    `number` counts the steps from 1. `clause` is the clause's name, or else "#" and its `clause_number`. `line` is its
    place in the text, if it came from one. `fact` is a predicate applied to constants, or False. `values` has those of
    the clause's variables, by name; one that does not matter may be missing.
    """

    number: int
    clause: str
    clause_number: int
    line: int | None
    fact: Term
    premises: tuple[Step, ...]
    values: dict[str, Value]

    @property
    def predicate(self) -> str | None:
        """The name of the fact's predicate; None in the last step."""
        return str(self.fact.data) if self.fact.op == "call" else None

    @property
    def arguments(self) -> tuple[Value, ...]:
        """Those of the fact, as Python values."""
        return tuple(each.value() for each in self.fact.args)

    def _row(self) -> list[str]:
        return [str(self.number), self.clause, ", ".join(str(each.number) for each in self.premises), str(self.fact),
                ", ".join(f"{name} = {as_term(value)}" for name, value in self.values.items())]

    def __repr__(self) -> str:
        return f"<step {self.number}: {self.clause} derives {self.fact}>"


class Derivation(tuple[Step, ...]):
    """The steps in their order, and a tree from the `root` through each step's `premises`.

    It prints as a table, also in a notebook. That leaves out the middle of one with more than 60 steps.
    """

    @property
    def root(self) -> Step:
        """The last step, in which a query derives False."""
        return self[-1]

    def table(self) -> str:
        """With a row for every step."""
        return text_table(_HEADS, [step._row() for step in self])

    def _rows(self) -> Sequence[Sequence[str]]:
        if len(self) <= _SHOWN:
            return [step._row() for step in self]
        gap = ["...", "", "", f"{len(self) - _SHOWN} more steps", ""]
        return [*(step._row() for step in self[:_SHOWN // 2]), gap, *(step._row() for step in self[-_SHOWN // 2:])]

    def __repr__(self) -> str:
        return text_table(_HEADS, self._rows())

    def _repr_html_(self) -> str:
        return html_table(_HEADS, self._rows())
