"""Bit-vectors, and those of their operators that Python has no sign for. The names are Z3Py's."""
import functools
import operator
from collections.abc import Iterable

from .constructors import Const, Consts
from .sorts import BitVecSort
from .structure import Terms, flattened
from .terms import Term, TermLike, apply, literal


def _sort(width: int | BitVecSort) -> BitVecSort:
    return width if isinstance(width, BitVecSort) else BitVecSort(width)


def BitVec(name: str, width: int | BitVecSort) -> Term:
    """A variable for a bit-vector."""
    return Const(name, _sort(width))


def BitVecs(names: str | Iterable[str], width: int | BitVecSort) -> list[Term]:
    """Several of them."""
    return Consts(names, _sort(width))


def BitVecVal(value: int, width: int | BitVecSort) -> Term:
    """The lowest bits of an integer, in two's complement."""
    return literal(operator.index(value) % 2**_sort(width).width, _sort(width))


def ULE(a: TermLike, b: TermLike) -> Term:
    """`<=`, as unsigned."""
    return apply("bvule", a, b)


def ULT(a: TermLike, b: TermLike) -> Term:
    """`<`, as unsigned."""
    return apply("bvult", a, b)


def UGE(a: TermLike, b: TermLike) -> Term:
    """`>=`, as unsigned."""
    return apply("bvuge", a, b)


def UGT(a: TermLike, b: TermLike) -> Term:
    """`>`, as unsigned."""
    return apply("bvugt", a, b)


def UDiv(a: TermLike, b: TermLike) -> Term:
    """The quotient, as unsigned."""
    return apply("bvudiv", a, b)


def URem(a: TermLike, b: TermLike) -> Term:
    """The remainder, as unsigned."""
    return apply("bvurem", a, b)


def SRem(a: TermLike, b: TermLike) -> Term:
    """The remainder with the sign of `a`. That of `a % b` has the sign of `b`."""
    return apply("bvsrem", a, b)


def LShR(a: TermLike, distance: TermLike) -> Term:
    """Shifts to the right and fills with zeros, where `>>` fills with the sign."""
    return apply("bvlshr", a, distance)


def RotateLeft(a: Term, distance: int) -> Term:
    """By a fixed distance."""
    return apply("rotate_left", a, indices=[distance])


def RotateRight(a: Term, distance: int) -> Term:
    """By a fixed distance."""
    return apply("rotate_right", a, indices=[distance])


def Concat(high: Terms, *lower: Terms) -> Term:
    """The first gives the highest bits."""
    return functools.reduce(lambda a, b: apply("concat", a, b), flattened(high, *lower))


def Extract(high: int, low: int, a: Term) -> Term:
    """The bits from `high` down to `low`, both included."""
    return apply("extract", a, indices=[high, low])


def ZeroExt(bits: int, a: Term) -> Term:
    """With so many more bits, and the same unsigned value."""
    return apply("zero_extend", a, indices=[bits])


def SignExt(bits: int, a: Term) -> Term:
    """With so many more bits, and the same signed value."""
    return apply("sign_extend", a, indices=[bits])


def RepeatBitVec(times: int, a: Term) -> Term:
    """So many copies, side by side."""
    return apply("repeat", a, indices=[times])


def BV2Int(a: Term, is_signed: bool = False) -> Term:
    """Its value as an integer."""
    return apply("sbv_to_int" if is_signed else "ubv_to_int", a)


def Int2BV(integer: TermLike, width: int) -> Term:
    """The lowest bits of an integer term, in two's complement."""
    return apply("int_to_bv", integer, indices=[width])
