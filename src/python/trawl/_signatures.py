"""The sorts that each operator takes and gives. Operators go by their names in SMT-LIB."""
from collections.abc import Sequence

from .sorts import BOOL, INT, REAL, ArraySort, BitVecSort, Sort

_CONNECTIVES = frozenset("not and or => xor".split())
_COMPARISONS = frozenset("<= < >= >".split())
_FIXED = {"div": (INT, INT), "mod": (INT, INT), "/": (REAL, REAL), "to_real": (INT, REAL), "to_int": (REAL, INT),
          "is_int": (REAL, BOOL)}
_WORD_PREDICATES = frozenset("bvule bvult bvuge bvugt bvsle bvslt bvsge bvsgt".split())


def _common(sorts: Sequence[Sort]) -> Sort:
    """An integer gives way to a real or a bit-vector."""
    return next((sort for sort in sorts if sort == REAL or isinstance(sort, BitVecSort)), sorts[0])


def _word(op: str, sort: Sort) -> BitVecSort:
    if not isinstance(sort, BitVecSort):
        raise TypeError(f"'{op}' takes bit-vectors, not {sort}")
    return sort


def _of_words(op: str, given: Sequence[Sort], indices: Sequence[int]) -> tuple[Sequence[Sort], Sort]:
    if op == "concat":
        return given, BitVecSort(sum(_word(op, sort).width for sort in given))
    word = _word(op, _common(given))
    result: Sort = BOOL if op in _WORD_PREDICATES else INT if op.endswith("_to_int") else word
    if op == "extract":
        if not word.width > indices[0] >= indices[1]:
            raise ValueError(f"{word} has no bits from {indices[0]} down to {indices[1]}")
        result = BitVecSort(indices[0] - indices[1] + 1)
    elif op in ("zero_extend", "sign_extend"):
        result = BitVecSort(word.width + indices[0])
    elif op == "repeat":
        result = BitVecSort(word.width * indices[0])
    return [word] * len(given), result


def signature(op: str, given: Sequence[Sort], indices: Sequence[int]) -> tuple[Sequence[Sort], Sort]:
    """The sorts to which the arguments must be fitted, and that of the result."""
    count = len(given)
    if op in _CONNECTIVES:
        return [BOOL] * count, BOOL
    if op in _FIXED:
        return [_FIXED[op][0]] * count, _FIXED[op][1]
    if op in _COMPARISONS or op in ("+", "-", "*", "abs"):
        number = REAL if REAL in given else INT
        return [number] * count, BOOL if op in _COMPARISONS else number
    if op in ("=", "distinct"):
        return [_common(given)] * count, BOOL
    if op == "ite":
        branch = _common(given[1:])
        return [BOOL, branch, branch], branch
    if op in ("select", "store"):
        if not isinstance(array := given[0], ArraySort):
            raise TypeError(f"expected an array, not {array}")
        return [array, array.index, array.element][:count], array.element if op == "select" else array
    if op == "int_to_bv":
        return [INT], BitVecSort(indices[0])
    return _of_words(op, given, indices)
