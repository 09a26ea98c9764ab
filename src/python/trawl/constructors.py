"""The functions that make terms, under the names and with the orders of arguments that Z3Py has."""
import functools
import operator
from collections.abc import Iterable
from fractions import Fraction

from ._spelling import checked_name
from .sorts import BOOL, INT, REAL, STRING, ArraySort, BitVecSort, Sort, checked_sort
from .structure import Terms, flattened, formulas, fresh
from .terms import Function, Term, TermLike, apply, as_term, fitted, literal, node, variable


def Const(name: str, sort: Sort) -> Term:
    """A variable. Two with the same name and sort are the same."""
    return variable(checked_name(name), checked_sort(sort))


def Consts(names: str | Iterable[str], sort: Sort) -> list[Term]:
    """Several variables, whose names may be given as "x y z"."""
    return [Const(name, sort) for name in (names.split() if isinstance(names, str) else names)]


def FreshConst(sort: Sort, prefix: str = "c") -> Term:
    """A variable that differs from all others."""
    return fresh(checked_name(prefix), checked_sort(sort))


def Bool(name: str) -> Term:
    """A Boolean variable."""
    return Const(name, BOOL)


def Bools(names: str | Iterable[str]) -> list[Term]:
    """Several Boolean variables."""
    return Consts(names, BOOL)


def Int(name: str) -> Term:
    """An integer variable."""
    return Const(name, INT)


def Ints(names: str | Iterable[str]) -> list[Term]:
    """Several integer variables."""
    return Consts(names, INT)


def Real(name: str) -> Term:
    """A real variable."""
    return Const(name, REAL)


def Reals(names: str | Iterable[str]) -> list[Term]:
    """Several real variables."""
    return Consts(names, REAL)


def String(name: str) -> Term:
    """A variable for a string."""
    return Const(name, STRING)


def Array(name: str, index: Sort, element: Sort) -> Term:
    """A variable for an array."""
    return Const(name, ArraySort(index, element))


def Predicate(name: str, *parameters: Sort) -> Function:
    """A function with a Boolean result, for Horn clauses."""
    return Function(name, *parameters, BOOL)


def BoolVal(value: bool) -> Term:
    """A truth value as a term."""
    return fitted(value, BOOL)


def IntVal(value: int) -> Term:
    """An integer as a term."""
    return fitted(value, INT)


def RealVal(value: int | Fraction | float | str) -> Term:
    """A real, which may be given as text such as "1/3" or "0.1"."""
    return fitted(Fraction(value) if isinstance(value, str) else value, REAL)


def Q(numerator: int, denominator: int) -> Term:
    """A fraction as a term."""
    return as_term(Fraction(numerator, denominator))


def StringVal(text: str) -> Term:
    """A string as a term."""
    return fitted(text, STRING)


def _chain(op: str, neutral: bool, parts: list[Term]) -> Term:
    return literal(neutral, BOOL) if not parts else parts[0] if len(parts) == 1 else node(op, tuple(parts), BOOL)


def And(*parts: Terms) -> Term:
    """That all hold. It also takes lists."""
    return _chain("and", True, formulas(*parts))


def Or(*parts: Terms) -> Term:
    """That one holds at least. It also takes lists."""
    return _chain("or", False, formulas(*parts))


def Not(formula: TermLike) -> Term:
    """The negation."""
    return apply("not", formula)


def Implies(premise: TermLike, conclusion: TermLike) -> Term:
    """The implication."""
    return apply("=>", premise, conclusion)


def Xor(a: TermLike, b: TermLike) -> Term:
    """That exactly one of the two holds."""
    return apply("xor", a, b)


def If(condition: TermLike, then: TermLike, otherwise: TermLike) -> Term:
    """One of two terms of any sort."""
    return apply("ite", condition, then, otherwise)


def Distinct(*terms: Terms) -> Term:
    """That no two are equal."""
    parts = flattened(*terms)
    return apply("distinct", *parts) if len(parts) > 1 else BoolVal(True)


def _gathered(op: str, neutral: int, parts: list[Term]) -> Term:
    if len(parts) < 2:
        return parts[0] if parts else IntVal(neutral)
    if any(isinstance(part.sort(), BitVecSort) for part in parts):
        return functools.reduce(operator.add if op == "+" else operator.mul, parts)
    return apply(op, *parts)


def Sum(*terms: Terms) -> Term:
    """Of numbers or bit-vectors. It also takes lists."""
    return _gathered("+", 0, flattened(*terms))


def Product(*terms: Terms) -> Term:
    """Of numbers or bit-vectors. It also takes lists."""
    return _gathered("*", 1, flattened(*terms))


def ToReal(integer: TermLike) -> Term:
    """The same number, as a real."""
    return apply("to_real", integer)


def ToInt(real: TermLike) -> Term:
    """Rounds down."""
    return apply("to_int", real)


def IsInt(real: TermLike) -> Term:
    """That a real is whole."""
    return apply("is_int", real)


def Select(array: Term, index: TermLike) -> Term:
    """The same as `array[index]`."""
    return apply("select", array, index)


def Store(array: Term, index: TermLike, element: TermLike) -> Term:
    """The array with another element at one index."""
    return apply("store", array, index, element)


def K(index: Sort, element: TermLike) -> Term:
    """The array that has the element at each index of that sort."""
    term = as_term(element)
    return node("fill", (term,), ArraySort(index, term.sort()))


def _quantified(op: str, bound: Terms, body: TermLike) -> Term:
    names = dict.fromkeys(flattened(bound))
    for each in names:
        if each.op != "variable":
            raise TypeError(f"only a variable can be bound, not {each}")
    return node(op, (*names, fitted(body, BOOL)), BOOL) if names else fitted(body, BOOL)


def ForAll(variables: Terms, body: TermLike) -> Term:
    """Over one variable, or a list of them."""
    return _quantified("forall", variables, body)


def Exists(variables: Terms, body: TermLike) -> Term:
    """Over one variable, or a list of them."""
    return _quantified("exists", variables, body)


def is_true(term: Term) -> bool:
    """Whether it is the constant `True`."""
    return as_term(term) is BoolVal(True)


def is_false(term: Term) -> bool:
    """Whether it is the constant `False`."""
    return as_term(term) is BoolVal(False)
