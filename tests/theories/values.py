"""Sorts and their values. A sort is its S-expression, and equal values are equal in Python."""
import itertools
from collections import namedtuple
from fractions import Fraction

from benchmarks.runner.checker.sexpr import applied

Word = namedtuple("Word", "width bits")
Built = namedtuple("Built", "constructor fields")
# `cells` has the pairs of index and element that differ from `default`.
Table = namedtuple("Table", "index_sort default cells")
Element = namedtuple("Element", "sort number")

FLOAT = ("_", "FloatingPoint", "8", "24")
# The floating-point numbers that need no rounding, by their order.
FLOATS = {"-oo": -1, "-zero": 0, "+zero": 0, "+oo": 1, "NaN": float("nan")}
SAMPLES = {"Int": [0, 1, -1, 2], "Real": [Fraction(0), Fraction(1), Fraction(-1, 2)], "String": ["", "a", "ab"],
           FLOAT: list(FLOATS)}
MOST_VALUES = 64
MOST_SAMPLES = 6


def word_sort(width):
    return ("_", "BitVec", str(width))


def width_of(sort):
    """0 for what is no bit-vector."""
    return int(sort[2]) if sort[:2] == ("_", "BitVec") else 0


def is_array(sort):
    return sort[0] == "Array"


def word(width, number):
    return Word(width, number % (1 << width))


def substituted(expr, mapping):
    return mapping.get(expr, expr) if isinstance(expr, str) else tuple(substituted(each, mapping) for each in expr)


def ordered(value):
    """A key that is the same in every run, which the order of a set is not."""
    if isinstance(value, (tuple, frozenset)):
        return (list if isinstance(value, tuple) else sorted)(map(ordered, value))
    return value


def number_literal(number, sort):
    if number < 0:
        return ("-", number_literal(-number, sort))
    if sort == "Int":
        return str(number)
    return f"{number}.0" if number.denominator == 1 else ("/", f"{number.numerator}.0", f"{number.denominator}.0")


class Sorts:
    def __init__(self):
        self.datatypes = {}  # for each name, the parameters and the constructors as they are declared
        self.domains = {}

    def declare(self, name, body):
        self.datatypes[name] = body[1:] if body[0] == "par" else ((), body)

    def constructors(self, sort):
        """Each with its pairs of selector and sort; none for what is no datatype."""
        name, *arguments = (sort,) if isinstance(sort, str) else sort
        parameters, declared = self.datatypes.get(name, ((), ()))
        mapping = dict(zip(parameters, arguments))
        return {each[0]: [(field, substituted(own, mapping)) for field, own in each[1:]] for each in declared}

    def domain(self, sort):
        """All values, or None if there are more than MOST_VALUES."""
        if sort not in self.domains:
            self.domains[sort] = None  # A sort that meets itself is infinite.
            found = list(itertools.islice(self.enumerated(sort), MOST_VALUES + 1))
            self.domains[sort] = found if 0 < len(found) <= MOST_VALUES else None
        return self.domains[sort]

    def enumerated(self, sort):
        if sort == "Bool":
            return [False, True]
        if width := width_of(sort):
            return (Word(width, bits) for bits in range(1 << width))
        if is_array(sort):
            indices, elements = self.domain(sort[1]), self.domain(sort[2])
            if elements and len(elements) == 1:
                return [Table(sort[1], elements[0], frozenset())]
            rows = itertools.product(elements, repeat=len(indices)) if indices and elements else []
            return (self.table(sort[1], row[0], dict(zip(indices, row))) for row in rows)
        fields = {name: [self.domain(own) for _, own in pairs] for name, pairs in self.constructors(sort).items()}
        if not all(map(all, fields.values())):
            return []
        return (Built(name, row) for name, domains in fields.items() for row in itertools.product(*domains))

    def table(self, index_sort, default, cells):
        """Over a small sort, the default is the element at the first index. No test fills half of a larger one."""
        if indices := self.domain(index_sort):
            cells = {index: cells.get(index, default) for index in indices}
            default = cells[indices[0]]
        return Table(index_sort, default, frozenset(cell for cell in cells.items() if cell[1] != default))

    def samples(self, sort, depth=2):
        """A few values of any sort. A recursive datatype has none at depth 0."""
        if domain := self.domain(sort):
            return domain
        if sort in SAMPLES:
            return SAMPLES[sort]
        if width := width_of(sort):
            return [word(width, number) for number in (0, 1, -1, 1 << width - 1)]
        if is_array(sort):
            indices, elements = self.samples(sort[1], depth)[:2], self.samples(sort[2], depth)[:2]
            return [self.table(sort[1], default, cells) for default in elements for cells in
                    [{}, *({index: other} for index in indices for other in elements if other != default)]]
        if not (constructors := self.constructors(sort)):
            return [Element(sort, number) for number in range(3)]
        fields = {name: [self.samples(own, depth - (own == sort)) for _, own in pairs]
                  for name, pairs in constructors.items() if depth or all(own != sort for _, own in pairs)}
        return [Built(name, row) for name, choices in fields.items()
                for row in itertools.islice(itertools.product(*choices), MOST_SAMPLES // 2)]

    def constructor_term(self, name, sort):
        """Qualified, unless the fields tell the sort."""
        told = isinstance(sort, str) or any(own in (sort, sort[1]) for _, own in self.constructors(sort)[name])
        return name if told else ("as", name, sort)

    def literal(self, value, sort, random):
        """One of the ways to write a value. Raises `LookupError` if it has an element of an uninterpreted sort."""
        if sort == "Bool":
            return str(value).lower()
        if sort in ("Int", "Real"):
            return number_literal(value, sort)
        if sort == "String":
            return f'"{value}"'
        if sort == FLOAT:
            return ("_", value, *FLOAT[2:])
        if width := width_of(sort):
            return f"#b{value.bits:0{width}b}" if width < 8 else ("_", f"bv{value.bits}", str(width))
        if is_array(sort):
            return self.table_literal(value, sort, random)
        if isinstance(value, Element):
            raise LookupError(sort)
        head, pairs = self.constructor_term(value.constructor, sort), self.constructors(sort)[value.constructor]
        return applied(head, tuple(self.literal(field, own, random) for field, (_, own) in zip(value.fields, pairs)))

    def table_literal(self, value, sort, random):
        """Over a few indices, stores may cover any default."""
        default, cells = value.default, dict(sorted(value.cells, key=lambda cell: ordered(cell[0])))
        if 0 < len(indices := self.domain(sort[1]) or ()) <= 4:
            default = random.choice([default, *self.samples(sort[2])[:2]])
            cells = {index: element for index in indices if (element := cells.get(index, value.default)) != default}
        term = (("as", "const", sort), self.literal(default, sort[2], random))
        for index, element in cells.items():
            term = ("store", term, self.literal(index, sort[1], random), self.literal(element, sort[2], random))
        return term
