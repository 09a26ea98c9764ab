"""What SMT-LIB's total operators mean, on the values of values.py."""
import functools
import itertools
import math
import operator
from fractions import Fraction

from values import FLOATS, Word, word


def chained(relation):
    return lambda *values: all(itertools.starmap(relation, itertools.pairwise(values)))


def folded(function):
    return lambda *values: functools.reduce(function, values)


def signed(value):
    return value.bits - (value.bits >> value.width - 1 << value.width)


def unsigned(value):
    return value.bits


def on_words(function, reading=unsigned):
    return folded(lambda a, b: word(a.width, function(reading(a), reading(b))))


def truncated(a, b):
    return math.trunc(Fraction(a, b))


def weight(weights, flags):
    return sum(itertools.compress(weights, flags))


ORDERS = {"lt": operator.lt, "le": operator.le, "gt": operator.gt, "ge": operator.ge}
OPERATORS = {
    "not": operator.not_, "xor": folded(operator.ne), "=": chained(operator.eq),
    "distinct": lambda *values: len(set(values)) == len(values),
    "+": folded(operator.add), "*": folded(operator.mul), "-": lambda a, *rest: a - sum(rest) if rest else -a,
    "<": chained(operator.lt), "<=": chained(operator.le), ">": chained(operator.gt), ">=": chained(operator.ge),
    "abs": abs, "to_real": Fraction, "to_int": math.floor, "is_int": lambda a: a == math.floor(a),
    "select": lambda table, index: next((element for at, element in table.cells if at == index), table.default),
    "bvadd": on_words(operator.add), "bvsub": on_words(operator.sub), "bvmul": on_words(operator.mul),
    "bvand": on_words(operator.and_), "bvor": on_words(operator.or_), "bvxor": on_words(operator.xor),
    "bvnand": on_words(lambda a, b: ~(a & b)), "bvnor": on_words(lambda a, b: ~(a | b)),
    "bvxnor": on_words(lambda a, b: ~(a ^ b)),
    "bvudiv": on_words(lambda a, b: a // b if b else -1), "bvurem": on_words(lambda a, b: a % b if b else a),
    "bvsdiv": on_words(lambda a, b: truncated(a, b) if b else 1 if a < 0 else -1, signed),
    "bvsrem": on_words(lambda a, b: a - b * truncated(a, b) if b else a, signed),
    "bvsmod": on_words(lambda a, b: a % b if b else a, signed),
    "bvshl": lambda a, b: word(a.width, a.bits << min(b.bits, a.width)),
    "bvlshr": on_words(operator.rshift), "bvashr": lambda a, b: word(a.width, signed(a) >> b.bits),
    "bvnot": lambda a: word(a.width, ~a.bits), "bvneg": lambda a: word(a.width, -a.bits),
    "bvcomp": lambda a, b: Word(1, int(a == b)), "bvredor": lambda a: Word(1, int(a.bits != 0)),
    "bvredand": lambda a: Word(1, int(signed(a) == -1)), "bv2nat": unsigned,
    "concat": folded(lambda a, b: Word(a.width + b.width, a.bits << b.width | b.bits)),
    **{f"bv{sign}{name}": lambda a, b, order=order, reading=reading: order(reading(a), reading(b))
       for sign, reading in (("u", unsigned), ("s", signed)) for name, order in ORDERS.items()},
    "str.++": folded(operator.add), "str.len": len, "str.prefixof": lambda a, b: b.startswith(a),
    "fp.neg": lambda a: a.translate(str.maketrans("+-", "-+")), "fp.abs": lambda a: a.replace("-", "+"),
    "fp.isNaN": lambda a: a == "NaN", "fp.eq": lambda a, b: FLOATS[a] == FLOATS[b],
    "fp.lt": lambda a, b: FLOATS[a] < FLOATS[b],
}
# The indices come first, as a list.
INDEXED = {
    "extract": lambda n, a: word(n[0] - n[1] + 1, a.bits >> n[1]),
    "zero_extend": lambda n, a: Word(a.width + n[0], a.bits),
    "sign_extend": lambda n, a: word(a.width + n[0], signed(a)),
    "repeat": lambda n, a: OPERATORS["concat"](*[a] * n[0]),
    "rotate_left": lambda n, a: word(a.width, (a.bits << a.width | a.bits) >> -n[0] % a.width),
    "rotate_right": lambda n, a: word(a.width, (a.bits << a.width | a.bits) >> n[0] % a.width),
    "int2bv": lambda n, a: word(n[0], a), "divisible": lambda n, a: a % n[0] == 0,
    "at-most": lambda n, *flags: sum(flags) <= n[0], "at-least": lambda n, *flags: sum(flags) >= n[0],
    "pble": lambda n, *flags: weight(n[1:], flags) <= n[0], "pbge": lambda n, *flags: weight(n[1:], flags) >= n[0],
    "pbeq": lambda n, *flags: weight(n[1:], flags) == n[0],
}
# For a divisor other than 0.
DIVISIONS = {"div": lambda a, b: (a - a % abs(b)) // b, "mod": lambda a, b: a % abs(b), "/": Fraction}
