"""Answers, and what comes with them."""
from __future__ import annotations

import enum
from collections.abc import Mapping

from .derivation import Derivation
from .model import Interpretation
from .values import Value


class Answer(str, enum.Enum):
    """Each prints as on the command line, and equals that text."""

    sat = "sat"
    unsat = "unsat"
    unknown = "unknown"
    safe = "safe"
    unsafe = "unsafe"
    yes = "YES"
    no = "NO"
    maybe = "MAYBE"

    def __repr__(self) -> str:
        return str(self.value)

    __str__ = __repr__


# By the numbers that the library gives.
SATISFIABILITY = (Answer.sat, Answer.unsat, Answer.unknown)


class Result:
    """An `answer`, with the `reason` if it is `unknown` or `MAYBE`, and the `statistics` of `trawl --stats`.

    It stays as it is, whatever happens to the solver. Asking for evidence that it lacks raises `ValueError`. Evidence
    is made on demand, under the same limits, and so may raise `Inconclusive`.
    """

    def __init__(self, answer: Answer, reason: str, statistics: Mapping[str, int | float]) -> None:
        self.answer = answer
        self.reason = reason if answer in (Answer.unknown, Answer.maybe) else ""
        self.statistics = dict(statistics)
        #: For VMT-LIB: the result for each property, by its index.
        self.properties: dict[int, Result] = {}

    def model(self) -> Interpretation:
        """A `HornModel` if Horn clauses hold, or a `Model` of a plain problem."""
        raise self._lacks("model")

    def derivation(self, most: int = 100_000) -> Derivation:
        """The counterexample to Horn clauses. If it has more steps than `most`, `witness` has it in a compact form."""
        raise self._lacks("derivation")

    def path(self) -> list[dict[str, Value]]:
        """The states of a transition system's counterexample, from an initial one on."""
        raise self._lacks("path")

    def loop(self) -> list[dict[str, Value]]:
        """The states that follow the `path` again and again; none if the counterexample has no such loop."""
        raise self._lacks("loop")

    def witness(self) -> str:
        """The model, proof or counterexample as `trawl --witness` prints it, for `check_witness`."""
        raise self._lacks("witness")

    def obligations(self) -> str:
        """For Horn clauses: what the witness claims, as an SMT-LIB script for any solver."""
        raise self._lacks("obligations")

    def _lacks(self, what: str) -> ValueError:
        return ValueError(f"this result has no {what}: it is {self!r}")

    def __eq__(self, other: object) -> bool:
        return self.answer == other if isinstance(other, str) else self is other

    def __hash__(self) -> int:
        return hash(self.answer)

    def __str__(self) -> str:
        return str(self.answer)

    def __repr__(self) -> str:
        return f"<{self.answer}: {self.reason}>" if self.reason else f"<{self.answer}>"
