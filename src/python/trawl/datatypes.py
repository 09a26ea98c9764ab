"""Algebraic datatypes, declared as in Z3Py."""
from __future__ import annotations

import functools
from collections.abc import Iterable
from typing import Any

from ._spelling import checked_name, symbol
from .sorts import BOOL, Sort, checked_sort, closure
from .terms import Term, TermLike, fit_all, fitted, node


class DatatypeSort(Sort):
    """Its attributes are its constructors, its fields, and a test `is_NAME` for each constructor.

    A constructor without fields is a term, and the others are functions. `sort["NAME"]` takes any name.
    """

    def __init__(self, text: str) -> None:
        super().__init__(text)
        self.constructors: dict[str, dict[str, Sort]] = {}

    def __getitem__(self, name: str) -> Any:
        for constructor, fields in self.constructors.items():
            if name == constructor:
                return functools.partial(self._construct, name) if fields else self._construct(name)
            if name in fields:
                return functools.partial(self._take, "field", name, fields[name])
        if name.startswith("is_") and name[3:] in self.constructors:
            return functools.partial(self._take, "test", name[3:], BOOL)
        raise KeyError(name)

    def __getattr__(self, name: str) -> Any:
        if "constructors" not in vars(self):  # while it is unpickled
            raise AttributeError(name)
        try:
            return self[name]
        except KeyError:
            raise AttributeError(f"{self} has no constructor, field or test '{name}'") from None

    def _construct(self, name: str, *fields: TermLike) -> Term:
        return node("construct", fit_all(name, fields, list(self.constructors[name].values())), self, name)

    def _take(self, op: str, name: str, sort: Sort, term: TermLike) -> Term:
        return node(op, (fitted(term, self),), sort, name)

    def _parts(self) -> list[Sort]:
        return [sort for fields in self.constructors.values() for sort in fields.values()]

    def _identity(self) -> str:
        return self._definitions

    @functools.cached_property
    def _definitions(self) -> str:
        inside = {each.sexpr() + definition(each) for each in closure(self) if isinstance(each, DatatypeSort)}
        return self.sexpr() + " ".join(sorted(inside))


def definition(datatype: DatatypeSort) -> str:
    """Its constructors, as SMT-LIB text."""
    def constructor(name: str, fields: dict[str, Sort]) -> str:
        return f"({symbol(name)}{''.join(f' ({symbol(field)} {sort.sexpr()})' for field, sort in fields.items())})"
    return f"({' '.join(constructor(*each) for each in datatype.constructors.items())})"


def group_of(datatype: DatatypeSort) -> list[DatatypeSort]:
    """Those that must be declared together with it, since each contains the others."""
    return [each for each in closure(datatype) if isinstance(each, DatatypeSort) and datatype in closure(each)]


class Datatype:
    """A datatype that is being declared. It may stand as the sort of its own fields, or of another's."""

    def __init__(self, name: str) -> None:
        self.name = checked_name(name)
        self._constructors: list[tuple[str, tuple[tuple[str, Sort | Datatype], ...]]] = []

    def declare(self, constructor: str, *fields: tuple[str, Sort | Datatype]) -> Datatype:
        """Adds a constructor, with a name and a sort for each field."""
        self._constructors.append((checked_name(constructor), tuple(
            (checked_name(name), sort if isinstance(sort, Datatype) else checked_sort(sort)) for name, sort in fields)))
        return self

    def create(self) -> DatatypeSort:
        """Ends the declaration."""
        return CreateDatatypes(self)[0]


def _require_values(group: list[DatatypeSort]) -> None:
    empty = {id(each): each for each in group}
    for _ in group:
        for each in list(empty.values()):
            if any(all(id(sort) not in empty for sort in fields.values()) for fields in each.constructors.values()):
                del empty[id(each)]
    for each in empty.values():
        raise ValueError(f"the datatype {each} has no values")


def CreateDatatypes(*datatypes: Datatype) -> list[DatatypeSort]:
    """Ends the declarations of several that contain each other."""
    sorts = {each: DatatypeSort(symbol(each.name)) for each in datatypes}
    members = [name for each in sorts for constructor, fields in each._constructors
               for name in (constructor, *(field for field, _ in fields))]
    if len(set(members)) < len(members) or len({each.name for each in sorts}) < len(sorts):
        raise ValueError("two datatypes, constructors or fields have one name")

    def resolved(sort: Sort | Datatype) -> Sort:
        if isinstance(sort, Datatype) and sort not in sorts:
            raise ValueError(f"{sort.name} is not created yet: give both to CreateDatatypes")
        return sorts[sort] if isinstance(sort, Datatype) else sort

    for datatype, made in sorts.items():
        for constructor, fields in datatype._constructors:
            made.constructors[constructor] = {name: resolved(sort) for name, sort in fields}
    _require_values(list(sorts.values()))
    return list(sorts.values())


def EnumSort(name: str, values: Iterable[str]) -> tuple[DatatypeSort, list[Term]]:
    """A datatype without fields, and its values."""
    datatype = Datatype(name)
    for value in values:
        datatype.declare(value)
    sort = datatype.create()
    return sort, [sort[value] for value in sort.constructors]
