"""Constants as Python values: `bool`, `int`, `Fraction` and `str`, and the classes here for the other sorts."""
from __future__ import annotations

from fractions import Fraction
from typing import TYPE_CHECKING, Any, TypeAlias

from .sorts import DeclareSort

if TYPE_CHECKING:
    from .terms import Term


class Compound:
    """A value that Python has no type for. It may stand wherever a term does."""

    def __init__(self, term: Term) -> None:
        self.term = term

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Compound):
            return NotImplemented
        return self.term is other.term

    def __hash__(self) -> int:
        return hash(self.term)

    def __repr__(self) -> str:
        return repr(self.term)


Value: TypeAlias = bool | int | Fraction | str | Compound


class ArrayValue(Compound):
    """An array: its `entries` are a dict, and it has the `default` at any other index."""

    def __init__(self, term: Term) -> None:
        super().__init__(term)
        stores = []
        while term.op == "store":
            stores.append(term.args[1:])
            term = term.args[0]
        if term.op != "fill":
            raise TypeError(f"{self.term} is no constant")
        self.default = value_of(term.args[0])
        self.entries = {value_of(index): value_of(element) for index, element in reversed(stores)}

    def __getitem__(self, index: Value) -> Value:
        return self.entries.get(index, self.default)

    __iter__ = None


class DatatypeValue(Compound):
    """A `constructor`, by name, with its `fields`. Each field is an attribute too."""

    @property
    def constructor(self) -> str:
        """Its name."""
        return str(self.term.data)

    @property
    def fields(self) -> dict[str, Value]:
        """By name, in their order."""
        names = getattr(self.term.sort(), "constructors")[self.constructor]
        return dict(zip(names, map(value_of, self.term.args)))

    def __getattr__(self, name: str) -> Any:
        if "term" in vars(self) and name in (fields := self.fields):
            return fields[name]
        raise AttributeError(f"this value has no field '{name}'")


def value_of(term: Term) -> Value:
    if term.op == "value":
        return Compound(term) if isinstance(term.sort(), DeclareSort) else term.data
    if term.op in ("store", "fill"):
        return ArrayValue(term)
    if term.op == "construct":
        return DatatypeValue(term)
    raise TypeError(f"{term} is no constant; a model or simplify may give its value")
