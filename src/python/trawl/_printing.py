"""Terms as people read them, which is nearly as Python makes them."""
from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from typing import TYPE_CHECKING, TypeAlias

from ._spelling import digits
from .sorts import DeclareSort

if TYPE_CHECKING:
    from .terms import Term

# Text, or a term that needs parentheses if it binds less tightly than the number says.
Piece: TypeAlias = "str | tuple[Term, int]"

_COMPARISON, _PRODUCT, _PREFIX, _ATOM = 1, 7, 8, 9
_INFIX = {
    "=": ("==", 1), "distinct": ("!=", 1), "<=": ("<=", 1), "<": ("<", 1), ">=": (">=", 1), ">": (">", 1),
    "bvsle": ("<=", 1), "bvslt": ("<", 1), "bvsge": (">=", 1), "bvsgt": (">", 1),
    "bvor": ("|", 2), "bvxor": ("^", 3), "bvand": ("&", 4), "bvshl": ("<<", 5), "bvashr": (">>", 5),
    "+": ("+", 6), "-": ("-", 6), "bvadd": ("+", 6), "bvsub": ("-", 6),
    "*": ("*", 7), "/": ("/", 7), "div": ("/", 7), "mod": ("%", 7),
    "bvmul": ("*", 7), "bvsdiv": ("/", 7), "bvsmod": ("%", 7),
}
_SIGNS = {"-": "-", "bvneg": "-", "bvnot": "~"}
_NAMES = {
    "not": "Not", "and": "And", "or": "Or", "=>": "Implies", "xor": "Xor", "ite": "If", "distinct": "Distinct",
    "forall": "ForAll", "exists": "Exists", "to_real": "ToReal", "to_int": "ToInt", "is_int": "IsInt", "store": "Store",
    "bvule": "ULE", "bvult": "ULT", "bvuge": "UGE", "bvugt": "UGT", "bvudiv": "UDiv", "bvurem": "URem",
    "bvlshr": "LShR", "concat": "Concat", "extract": "Extract", "zero_extend": "ZeroExt", "sign_extend": "SignExt",
    "repeat": "RepeatBitVec", "ubv_to_int": "BV2Int", "int_to_bv": "Int2BV", "rotate_left": "RotateLeft",
    "rotate_right": "RotateRight", "bvsrem": "SRem",
}
_INDEX_LAST = ("int_to_bv", "rotate_left", "rotate_right")


def variable_name(term: Term) -> str:
    name, step = term.data
    return f"{name}@{step}" if step < 0 else str(name + "'" * step)


def _value(term: Term) -> tuple[int, str]:
    value = term.data
    if isinstance(value, (bool, str)):
        return _ATOM, repr(value)
    if isinstance(term.sort(), DeclareSort):
        return _ATOM, f"{term.sort()}!{value}"
    number = Fraction(value)
    if number.denominator != 1:
        return _PRODUCT, f"{digits(number.numerator)}/{digits(number.denominator)}"
    return _PREFIX, digits(number.numerator)


def _joined(items: Sequence[Piece], separator: str) -> list[Piece]:
    return [piece for item in items for piece in (separator, item)][1:]


def _pieces(term: Term) -> tuple[int, list[Piece]]:
    """How tightly it binds, and its top level."""
    op, args = term.op, term.args
    if op == "variable":
        return _ATOM, [variable_name(term)]
    if op == "value":
        strength, text = _value(term)
        return strength, [text]
    if op in _SIGNS and len(args) == 1:
        return _PREFIX, [_SIGNS[op], (args[0], _ATOM)]
    if op in _INFIX and (op != "distinct" or len(args) == 2):
        sign, strength = _INFIX[op]
        first = (args[0], strength + (strength == _COMPARISON))
        return strength, _joined([first, *((each, strength + 1) for each in args[1:])], f" {sign} ")
    if op == "select":
        return _ATOM, [(args[0], _ATOM), "[", (args[1], 0), "]"]
    items: list[Piece] = [(each, 0) for each in args]
    if op in ("forall", "exists"):
        return _ATOM, [_NAMES[op], "([", *_joined(items[:-1], ", "), "], ", items[-1], ")"]
    if op in ("call", "construct", "field", "test"):
        name = f"is_{term.data}" if op == "test" else str(term.data)
    elif op == "fill":
        name, items = "K", [str(getattr(term.sort(), "index")), *items]
    else:
        indices = [str(each) for each in term.data]
        name, items = _NAMES.get(op, op), [*items, *indices] if op in _INDEX_LAST else [*indices, *items]
    return _ATOM, [name, "(", *_joined(items, ", "), ")"] if items else [name]


def infix(term: Term, longest: int = 100_000) -> str:
    """It is cut off, since shared subterms can make the text exponentially long."""
    texts: list[str] = []
    length = 0
    todo: list[Piece] = [(term, 0)]
    while todo and length <= longest:
        piece = todo.pop()
        if isinstance(piece, str):
            texts.append(piece)
            length += len(piece)
        else:
            strength, pieces = _pieces(piece[0])
            todo += reversed(pieces if strength >= piece[1] else ["(", *pieces, ")"])
    return "".join(texts) + ("..." if todo else "")
