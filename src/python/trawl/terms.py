"""Terms and functions. They are plain immutable values: each solver makes its own copy of what it is given."""
from __future__ import annotations

import itertools
import numbers
import operator
import threading
import weakref
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, TypeAlias, cast

from . import _printing
from ._signatures import signature
from ._spelling import LAST_CHARACTER, checked_name
from .sorts import BOOL, INT, REAL, STRING, BitVecSort, Sort, checked_sort
from .values import Compound, Value, value_of

TermLike: TypeAlias = "Term | bool | int | Fraction | float | str | Compound"
Binary: TypeAlias = Callable[["Term", TermLike], "Term"]


def _binary(on_integers: str, on_reals: str, on_words: str, reflected: bool = False) -> Binary:
    def method(self: Term, other: TermLike) -> Term:
        if not isinstance(other, _TERM_LIKE):
            return NotImplemented
        pair = (as_term(other), self) if reflected else (self, as_term(other))
        sorts = [each.sort() for each in pair]
        has_word = any(isinstance(sort, BitVecSort) for sort in sorts)
        return apply(on_words if has_word else on_reals if REAL in sorts else on_integers, *pair)
    return method


def _both_ways(on_integers: str, on_words: str, on_reals: str = "") -> tuple[Binary, Binary]:
    names = on_integers, on_reals or on_integers, on_words
    return _binary(*names), _binary(*names, reflected=True)


class Term:
    """A term of any sort; one of sort `Bool` is a formula. Terms that are built alike are the same object.

    Operators mean what they do in Z3Py. Between integers, `/`, `//` and `%` are SMT-LIB's `div` and `mod`, whose
    remainder is never negative. Between bit-vectors, `<`, `/`, `%` and `>>` are signed. `&`, `|`, `^` and `~` also take
    formulas. `==` makes a formula, and `is` says whether two terms are the same.
    """

    __slots__ = ("_op", "_args", "_sort", "_data", "_hash", "__weakref__")
    _op: str
    _args: tuple[Term, ...]
    _sort: Sort
    _data: Any
    _hash: int

    def __init__(self) -> None:
        raise TypeError("terms are made by functions such as Int, and by operators")

    @property
    def op(self) -> str:
        """Its name in SMT-LIB; or "variable", "value", "call", "fill", "construct", "test" or "field"."""
        return self._op

    @property
    def args(self) -> tuple[Term, ...]:
        """The arguments. Those of a quantifier are its variables, and then its body."""
        return self._args

    @property
    def data(self) -> Any:
        """A variable's name and step, a value, the `Function` of a call, a member's name, or indices."""
        return self._data

    @property
    def step(self) -> int:
        """Of a variable: 0, or 1 for its `next`, and so on."""
        if self._op != "variable":
            raise TypeError(f"only a variable has a step, not {self}")
        return int(self._data[1])

    @property
    def next(self) -> Term:
        """The term after a step of a loop or a transition system: `x.next` prints as `x'`."""
        from .structure import shifted
        return shifted(self, 1)

    def sort(self) -> Sort:
        """What it ranges over."""
        return self._sort

    def value(self) -> Value:
        """A constant as a Python value. A bit-vector is read as unsigned."""
        return value_of(self)

    def as_long(self) -> int:
        """An integer constant, or a bit-vector as unsigned."""
        if not isinstance(number := self.value(), int) or isinstance(number, bool):
            raise TypeError(f"{self} is no integer or bit-vector")
        return number

    def as_signed_long(self) -> int:
        """A constant bit-vector in two's complement."""
        number = self.as_long()
        if not isinstance(self._sort, BitVecSort):
            return number
        return number - (number >> (self._sort.width - 1) << self._sort.width)

    def as_fraction(self) -> Fraction:
        """A constant number."""
        number = self.value()
        return number if isinstance(number, Fraction) else Fraction(self.as_long())

    def sexpr(self) -> str:
        """As SMT-LIB text."""
        from ._smtlib import term_text
        return term_text(self)

    __add__, __radd__ = _both_ways("+", "bvadd")
    __sub__, __rsub__ = _both_ways("-", "bvsub")
    __mul__, __rmul__ = _both_ways("*", "bvmul")
    __truediv__, __rtruediv__ = _both_ways("div", "bvsdiv", on_reals="/")
    __floordiv__, __rfloordiv__ = _both_ways("div", "div")
    __mod__, __rmod__ = _both_ways("mod", "bvsmod")
    __and__, __rand__ = _both_ways("and", "bvand")
    __or__, __ror__ = _both_ways("or", "bvor")
    __xor__, __rxor__ = _both_ways("xor", "bvxor")
    __lshift__, __rlshift__ = _both_ways("bvshl", "bvshl")
    __rshift__, __rrshift__ = _both_ways("bvashr", "bvashr")
    __le__, __lt__ = _binary("<=", "<=", "bvsle"), _binary("<", "<", "bvslt")
    __ge__, __gt__ = _binary(">=", ">=", "bvsge"), _binary(">", ">", "bvsgt")

    def __eq__(self, other: object) -> Term:  # type: ignore[override]
        # Python would make False of NotImplemented, and that is a formula too.
        if other is None:
            return NotImplemented
        return apply("=", self, cast(Term, other))

    def __ne__(self, other: object) -> Term:  # type: ignore[override]
        if other is None:
            return NotImplemented
        return apply("distinct", self, cast(Term, other))

    def __neg__(self) -> Term:
        return apply("bvneg" if isinstance(self._sort, BitVecSort) else "-", self)

    def __pos__(self) -> Term:
        return self

    def __abs__(self) -> Term:
        return apply("abs", self)

    def __invert__(self) -> Term:
        return apply("bvnot" if isinstance(self._sort, BitVecSort) else "not", self)

    def __pow__(self, exponent: int) -> Term:
        if not isinstance(exponent, int) or not 0 <= exponent <= 1000:
            raise ValueError("an exponent is an int from 0 to 1000")
        result = self if exponent > 0 else fitted(1, self._sort)
        for _ in range(exponent - 1):
            result = result * self
        return result

    def __getitem__(self, index: TermLike) -> Term:
        return apply("select", self, index)

    __array_ufunc__ = None  # or NumPy would take a term for one of its objects
    __iter__ = None  # or `list(array)` would go on for ever

    def __bool__(self) -> bool:
        """Only a formula of constants, such as `model[x] > 3`, is true or false."""
        from .projections import truth
        return truth(self)

    def __int__(self) -> int:
        return self.as_long()

    def __hash__(self) -> int:
        return self._hash

    def __reduce__(self) -> tuple[Any, ...]:
        return node, (self._op, self._args, self._sort, self._data)

    def __repr__(self) -> str:
        return _printing.infix(self)


@dataclass(frozen=True, init=False)
class Function:
    """An uninterpreted function: `Function("f", IntSort(), BoolSort())`. The last sort is that of the result.

    In Horn clauses, one with a Boolean result is a predicate, and any other has the same meaning in all clauses.
    """

    name: str
    parameters: tuple[Sort, ...]
    result: Sort

    def __init__(self, name: str, *sorts: Sort) -> None:
        if not sorts:
            raise TypeError("a function needs the sort of its result")
        *parameters, result = map(checked_sort, sorts)
        self.__dict__.update(name=checked_name(name), parameters=tuple(parameters), result=result)

    def __call__(self, *arguments: TermLike) -> Term:
        return node("call", fit_all(self.name, arguments, self.parameters), self.result, self)

    def __repr__(self) -> str:
        return self.name


class Defined(Function):
    """A function whose meaning lies elsewhere, such as in a script's recursive definition. No other solver takes it."""


_TERM_LIKE = (Term, numbers.Integral, Fraction, float, str, Compound)
_nodes: weakref.WeakValueDictionary[object, Term] = weakref.WeakValueDictionary()
_nodes_lock = threading.RLock()
_serials = itertools.count(1)


def node(op: str, args: tuple[Term, ...], sort: Sort, data: object = ()) -> Term:
    """The one term with these parts, which must fit together."""
    key = (op, tuple(map(id, args)), sort, data)
    with _nodes_lock:
        term = _nodes.get(key)
        if term is None:
            term = object.__new__(Term)
            term._op, term._args, term._sort, term._data = op, args, sort, data
            # No two terms have one hash, so that a set or a dict never needs `==`.
            term._hash = next(_serials) * 0x9E3779B97F4A7C15 % 2**60
            _nodes[key] = term
        return term


def variable(name: str, sort: Sort, step: int = 0) -> Term:
    return node("variable", (), sort, (name, step))


def literal(value: object, sort: Sort) -> Term:
    return node("value", (), sort, value)


def as_term(thing: TermLike) -> Term:
    """A float stands for the decimal that it prints as."""
    if isinstance(thing, Term):
        return thing
    if isinstance(thing, Compound):
        return thing.term
    if isinstance(thing, (int, numbers.Integral)):
        return literal(thing, BOOL) if isinstance(thing, bool) else literal(int(thing), INT)
    if isinstance(thing, (Fraction, float)):
        return literal(Fraction(str(thing)) if isinstance(thing, float) else thing, REAL)
    if not isinstance(thing, str):
        is_of_z3 = type(thing).__module__.startswith("z3")
        raise TypeError("this is a term of Z3, which comes in only with its whole Solver or Fixedpoint" if is_of_z3
                        else f"expected a term, not {type(thing).__name__}")
    if any(ord(letter) > LAST_CHARACTER for letter in thing):
        raise ValueError("the characters of SMT-LIB end at U+2FFFF")
    return literal(thing, STRING)


def fitted(thing: TermLike, sort: Sort) -> Term:
    """An integer may stand for a real, and an integer constant for a bit-vector that it fits in."""
    term = as_term(thing)
    if term.sort() == sort:
        return term
    if term.sort() == INT and sort == REAL:
        return literal(Fraction(term.data), REAL) if term.op == "value" else node("to_real", (term,), REAL)
    if term.sort() == INT and term.op == "value" and isinstance(sort, BitVecSort):
        if not -2**(sort.width - 1) <= term.data < 2**sort.width:
            raise ValueError(f"{term} does not fit in {sort}")
        return literal(term.data % 2**sort.width, sort)
    other = "another " if term.sort().sexpr() == sort.sexpr() else ""
    raise TypeError(f"expected {sort}, but {_printing.infix(term, 80)} is of {other}sort {term.sort()}")


def fit_all(name: str, arguments: Sequence[TermLike], sorts: Sequence[Sort]) -> tuple[Term, ...]:
    if len(arguments) != len(sorts):
        raise TypeError(f"{name} takes {len(sorts)} argument{'s' * (len(sorts) != 1)}, not {len(arguments)}")
    return tuple(map(fitted, arguments, sorts))


def apply(op: str, *arguments: TermLike, indices: Iterable[int] = ()) -> Term:
    """The operator on arguments of the right number, whose sorts this checks."""
    terms = [as_term(each) for each in arguments]
    numerals = tuple(map(operator.index, indices))
    if any(not 0 <= each < 2**32 for each in numerals):
        raise ValueError(f"an index of '{op}' is out of range")
    parameters, result = signature(op, [term.sort() for term in terms], numerals)
    return node(op, fit_all(op, terms, parameters), result, numerals)
