"""Draws the sorts, names, values and operators of one problem. Each problem has few, so that they meet often."""
import itertools
from collections import namedtuple
from fractions import Fraction

from evaluator import Evaluator
from values import FLOAT, Built, is_array, width_of, word, word_sort

# In `arguments`, a sort asks for a term, and a `Literal` for a constant.
Signature = namedtuple("Signature", "function arguments result")
Literal = namedtuple("Literal", "sort")

# The names that solvers make up for themselves, and some that need bars.
AWKWARD = ["x", "x0", "x1", "x2", "e0", "e1", "?1", "?2", "?t", "i", "j", "k!0", "a!1", "|a b|", "|1|", "|(|", "|;|",
           "|size of D0|", "again", "derivation"]
WORD_OPERATORS = "and or xor nand nor xnor add sub mul udiv urem sdiv srem smod shl lshr ashr".split()
BITWISE = "and or xor and or xor add shl lshr".split()


class Vocabulary:
    def __init__(self, profile, random):
        self.random, self.profile = random, profile
        self.features = {name for name, chance in profile.features.items() if random.random() < chance}
        self.hints, self.commands, self.names, self.signatures = {}, [], [], []
        self.evaluator = Evaluator(self.hints)
        self.sorts = self.evaluator.sorts
        self.counter = itertools.count()
        self.gap = Fraction(1, random.choice([7, 1999, 10 ** 4, 10 ** 7, 10 ** 12, 2 ** 70]))
        self.pool = list(dict.fromkeys(map(self.base_sort, random.choice(profile.bases).split())))
        for _ in range(random.randint(*profile.nesting)):
            self.add_sort(random.choice(profile.builders.split()))
        self.pool = list(dict.fromkeys(self.pool))
        # A sort that is not named is that of some terms only.
        self.named = self.pool if "unnamed sorts" not in self.features else self.pool[:-1]
        for sort in dict.fromkeys(["Bool", *self.pool]):
            self.hints[sort] = list(dict.fromkeys(self.new_value(sort) for _ in range(3)))
            self.signatures += [each for each in self.operators(sort) if random.random() < profile.operators]
            self.signatures += self.structure(sort)

    def __contains__(self, feature):
        return feature in self.features

    def declare(self, *command):
        self.commands.append(command)
        self.evaluator.declare(command)

    def fresh_name(self, prefix):
        free = [name for name in AWKWARD if name not in self.names]
        if "awkward names" in self and free and self.random.random() < 0.7:
            return self.random.choice(free[:self.random.choice([4, len(free)])])
        return f"{prefix}_{next(self.counter)}"

    def global_name(self, prefix):
        self.names.append(self.fresh_name(prefix))
        return self.names[-1]

    def datatype(self, shapes, parameters=()):
        """Each shape lists the sorts of a constructor's fields, with None for the datatype itself."""
        name = f"D{len(self.sorts.datatypes)}"
        itself = (name, *parameters) if parameters else name
        body = tuple((self.global_name("c"), *((self.global_name("s"), sort or itself) for sort in shape))
                     for shape in self.random.sample(shapes, len(shapes)))
        self.declare("declare-datatypes", ((name, str(len(parameters))),),
                     (("par", parameters, body) if parameters else body,))
        return name

    def base_sort(self, kind):
        if kind == "opaque":
            self.declare("declare-sort", name := f"U{next(self.counter)}", "0")
            return name
        if kind in ("unit", "enum"):
            return self.datatype([()] * (1 if kind == "unit" else self.random.randint(2, 3)))
        if kind in ("word", "wide"):
            return word_sort(self.random.choice([1, 2, 2, 3, 4] if kind == "word" else [5, 8, 16, 32, 64]))
        return FLOAT if kind == "Float" else kind

    def add_sort(self, builder):
        """Mostly around the latest sort, so that sorts nest."""
        pick = self.random.choice
        inner, other = pick([self.pool[-1], self.pool[-1], pick(self.pool)]), pick(self.pool)
        if builder == "array":
            self.pool.append(("Array", *pick([(inner, other), (other, inner)])))
        elif builder == "map":
            self.pool.append(("Array", self.pool[0], inner))
        elif builder == "set":
            self.pool.append(("Array", inner, self.pool[0]))
        elif builder == "generic":
            name = self.datatype(pick([[("T",)], [("T",)], [("T", "Bool")], [(), ("T",)], [(), ("T", None)]]), ("T",))
            self.pool += [(name, sort) for sort in self.pool[-2:]]
        else:
            shapes = {"record": [[(inner,)], [(inner, other)]], "sum": [[(), (inner,)], [(inner,), (other,)]],
                      "list": [[(), (inner, None)], [(), (None,)], [(inner,), (None, None)]]}
            self.pool.append(self.datatype(pick(shapes[builder])))

    def new_value(self, sort):
        pick = self.random.choice
        if sort == "Int":
            return pick([0, 1, 2, -1, 3]) + (pick([0, self.gap.denominator]) if "near constants" in self else 0)
        if sort == "Real":
            near = [self.gap, 2 * self.gap, 1 + self.gap, Fraction(1, self.gap.denominator + 1), Fraction(0)]
            return pick(near if "near constants" in self else [Fraction(n, 6) for n in (-6, -3, 0, 2, 3, 4, 6, 9)])
        if width := width_of(sort):
            return word(width, pick([0, 1, -1, 1 << width - 1, *(self.random.getrandbits(width) for _ in range(3))]))
        if is_array(sort):
            cells = {self.value(sort[1]): self.value(sort[2]) for _ in range(pick([0, 1, 1, 2]))}
            return self.sorts.table(sort[1], self.value(sort[2]), cells)
        if constructors := self.sorts.constructors(sort):
            name = pick(list(constructors))
            return Built(name, tuple(self.value(own) for _, own in constructors[name]))
        return pick(self.sorts.samples(sort))

    def value(self, sort):
        return self.random.choice(self.hints.get(sort) or self.sorts.samples(sort))

    def structure(self, sort):
        """The operators that a sort or a feature cannot do without. Some come twice, and so more often."""
        if sort in ("Int", "Real"):
            divisions = ["div", "mod"] if sort == "Int" else ["/"]
            names = ["*"] * 3 * ("products" in self) + divisions * ("unspecified" in self)
            yield from (Signature(name, (sort, sort), sort) for name in names)
        if is_array(sort):
            yield from 2 * [Signature("store", (sort, *sort[1:]), sort), Signature("select", (sort, sort[1]), sort[2])]
        for name, fields in self.sorts.constructors(sort).items():
            if fields:
                yield Signature(self.sorts.constructor_term(name, sort), tuple(own for _, own in fields), sort)
            if len(self.sorts.constructors(sort)) == 1 or "unspecified" in self:
                yield from (Signature(field, (sort,), own) for field, own in fields)
            if isinstance(sort, str):  # The oracles cannot tell the instances of a tester apart.
                yield Signature(("_", "is", name), (sort,), "Bool")
        for other in self.pool:
            if 0 < (narrow := width_of(other)) < (width := width_of(sort)):
                low = self.random.randint(0, width - narrow)
                yield Signature(("_", "extract", str(low + narrow - 1), str(low)), (sort,), other)
                for name in 2 * ("zero_extend", "sign_extend"):
                    yield Signature(("_", name, str(width - narrow)), (other,), sort)
                yield Signature("concat", (other, word_sort(width - narrow)), sort)

    def operators(self, sort):
        def each(names, count, result=sort):
            return [Signature(name, (sort,) * count, result) for name in names]

        found = [Signature("ite", ("Bool", sort, sort), sort), *each(["distinct"], self.random.randint(2, 3), "Bool")]
        if sort == "Bool":
            found += each(["not"], 1) + each(["and", "or", "=>", "xor", "="], 2)
            if "cardinality" in self:
                bound, *weights = (str(self.random.randint(0, 3)) for _ in range(4))
                found += each([("_", name, bound) for name in ("at-most", "at-least")], self.random.randint(2, 4))
                found += each([("_", name, bound, *weights) for name in ("pble", "pbge", "pbeq")], 3)
        elif sort in ("Int", "Real"):
            found += each(["+", "-"], 2) + each(["-"], 1) + [Signature("*", (Literal(sort), sort), sort)]
            found += each(["<", "<=", ">", ">="], 2, "Bool") + each(["<"], 3, "Bool")
            if sort == "Real" and "Int" in self.pool and "conversions" in self:
                found += [Signature("to_real", ("Int",), sort), *each(["to_int"], 1, "Int")]
        elif width := width_of(sort):
            found += each([f"bv{name}" for name in (BITWISE if "bitwise" in self else WORD_OPERATORS)], 2)
            found += each(["bvnot", "bvneg", ("_", f"rotate_{self.random.choice(['left', 'right'])}", "1")], 1)
            found += each([f"bv{sign}{name}" for sign in "us" for name in ("lt", "le", "gt", "ge")], 2, "Bool")
            found += each(["bvcomp"], 2, word_sort(1))
            found += each(["bvredor", "bvredand"] * ("cardinality" in self), 1, word_sort(1))
            if "Int" in self.pool and "conversions" in self:
                found += [Signature(("_", "int2bv", str(width)), ("Int",), sort), *each(["bv2nat"], 1, "Int")]
        elif sort == "String" and "string operators" in self:
            found += each(["str.++"], 2) + each(["str.len"], 1, "Int") + each(["str.prefixof"], 2, "Bool")
        elif sort == FLOAT:
            found += each(["fp.neg", "fp.abs"], 1) + each(["fp.isNaN"], 1, "Bool") + each(["fp.eq", "fp.lt"], 2, "Bool")
        return found
