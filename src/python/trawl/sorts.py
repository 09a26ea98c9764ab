"""Sorts. Two are equal if they are declared alike."""
from __future__ import annotations

import operator

from ._spelling import checked_name, symbol, unquoted

WIDEST = 4096


class Sort:
    """What a term ranges over. Functions such as `IntSort` make them."""

    def __init__(self, text: str) -> None:
        self._text = text

    def sexpr(self) -> str:
        """As SMT-LIB text."""
        return self._text

    def _parts(self) -> list[Sort]:
        return []

    def _identity(self) -> str:
        return self._text

    def __eq__(self, other: object) -> bool:
        return self is other or (isinstance(other, Sort) and type(self) is type(other)
                                 and self._identity() == other._identity())

    def __hash__(self) -> int:
        return hash(self._text)

    def __repr__(self) -> str:
        return unquoted(self._text)


BOOL, INT, REAL, STRING = Sort("Bool"), Sort("Int"), Sort("Real"), Sort("String")


def BoolSort() -> Sort:
    """The truth values."""
    return BOOL


def IntSort() -> Sort:
    """The integers, without bounds."""
    return INT


def RealSort() -> Sort:
    """The reals. Their constants are exact fractions."""
    return REAL


def StringSort() -> Sort:
    """Strings, which can only be compared."""
    return STRING


class BitVecSort(Sort):
    """Bit-vectors of 1 to 4,096 bits."""

    def __init__(self, width: int) -> None:
        self.width = operator.index(width)
        if not 1 <= self.width <= WIDEST:
            raise ValueError(f"a bit-vector has 1 to {WIDEST} bits, not {width}")
        super().__init__(f"(_ BitVec {self.width})")

    def __repr__(self) -> str:
        return f"BitVec({self.width})"


class ArraySort(Sort):
    """Total maps from one sort to another."""

    def __init__(self, index: Sort, element: Sort) -> None:
        self.index, self.element = checked_sort(index), checked_sort(element)
        super().__init__(f"(Array {index.sexpr()} {element.sexpr()})")

    def _parts(self) -> list[Sort]:
        return [self.index, self.element]

    def _identity(self) -> str:
        return f"(Array {self.index._identity()} {self.element._identity()})"

    def __repr__(self) -> str:
        return f"Array({self.index}, {self.element})"


class DeclareSort(Sort):
    """An uninterpreted sort: nothing is known of it, but that it is not empty."""

    def __init__(self, name: str) -> None:
        super().__init__(symbol(checked_name(name)))


def checked_sort(sort: Sort) -> Sort:
    if not isinstance(sort, Sort):
        raise TypeError(f"expected a sort, such as IntSort(), not {sort!r}")
    return sort


def closure(*sorts: Sort) -> list[Sort]:
    """The sorts and all that lie inside them. Outside of cycles, parts come first."""
    seen: set[int] = set()
    result: list[Sort] = []

    def visit(sort: Sort) -> None:
        if id(sort) not in seen:
            seen.add(id(sort))
            for part in sort._parts():
                visit(part)
            result.append(sort)

    for each in sorts:
        visit(each)
    return result
