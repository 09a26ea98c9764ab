"""Evaluates SMT-LIB terms, and searches through the values of variables. It shares nothing with Trawl."""
import functools
import random
from fractions import Fraction

from operators import DIVISIONS, INDEXED, OPERATORS
from values import FLOATS, MOST_SAMPLES, Built, Element, Sorts, Word, word

from benchmarks.runner.checker.sexpr import split, symbols

LARGEST_FACTOR = 2 ** 500
symbols_of = functools.lru_cache(maxsize=4096)(symbols)


class Open(Exception):
    """The value is beyond the evaluator, as that of a quantifier over the integers may be."""


class Exhausted(Exception):
    """The steps are used up, or the values have grown too large."""


def conjuncts(term):
    return [part for each in term[1:] for part in conjuncts(each)] if term[0] == "and" else [term]


def negated(term):
    if term[0] in ("=>", "or"):
        return ("and", *(term[1:-1] if term[0] == "=>" else map(negated, term[1:-1])), negated(term[-1]))
    return term[1] if term[0] == "not" else ("not", term)


@functools.lru_cache(maxsize=4096)
def constant_value(token):
    if token in ("true", "false"):
        return token == "true"
    if token[0] == '"':
        return token[1:-1]
    if token[0] == "#":
        digit = 1 if token[1] == "b" else 4
        return Word(digit * (len(token) - 2), int(token[2:], 1 << digit))
    if token[0].isdigit():
        return int(token) if token.isdigit() else Fraction(token)
    raise Open(token)


class Evaluator:
    """`hints` has values to try, by sort. `seed` picks one meaning for all that is unspecified or uninterpreted."""

    def __init__(self, hints, seed=0, steps=10_000):
        self.sorts, self.hints, self.random, self.steps = Sorts(), hints, random.Random(seed), steps
        self.constants, self.facts = {}, {}  # the values of constants, and the rows of each predicate
        self.macros, self.uninterpreted, self.constructors, self.selectors = {}, {}, set(), {}
        self.chosen = {}  # what has needed a meaning so far
        self.complete = True  # no search has skipped a value

    def declare(self, command):
        match command:
            case ("declare-datatypes", names, bodies):
                for (name, _), body in zip(names, bodies):
                    self.sorts.declare(name, body)
                    parameters, constructors = self.sorts.datatypes[name]
                    for constructor, *fields in constructors:
                        self.constructors.add(constructor)
                        self.selectors |= {field: (constructor, place, None if symbols(sort) & {*parameters} else sort)
                                           for place, (field, sort) in enumerate(fields)}
            case ("define-fun" | "define-fun-rec", name, parameters, _, body):
                self.macros[name] = ([parameter for parameter, _ in parameters], body, self.mentioned(body))
            case ("declare-fun", name, _, sort) | ("declare-const", name, sort):
                self.uninterpreted[name] = sort

    def mentioned(self, term):
        own = symbols_of(term)
        return own.union(*(self.macros[name][2] for name in own & self.macros.keys()))

    def samples(self, sort):
        if domain := self.sorts.domain(sort):
            return domain
        return list(dict.fromkeys([*self.hints.get(sort, ()), *self.sorts.samples(sort)[:MOST_SAMPLES]]))

    def choose(self, sort, *key):
        if sort is None:
            raise Open(key)
        if key not in self.chosen:
            self.chosen[key] = self.random.choice(self.samples(sort))
        return self.chosen[key]

    def value(self, term, scope):
        self.steps -= 1
        if self.steps < 0:
            raise Exhausted
        if isinstance(term, str):
            if term in scope:
                return scope[term]
            return self.constants[term] if term in self.constants else self.call(term, ())
        if (form := FORMS.get(term[0])) is not None:
            return form(self, scope, *term[1:])
        return self.call(term[0], tuple([self.value(each, scope) for each in term[1:]]))

    def call(self, name, values):
        if name == "*" and any(max(abs(each.numerator), each.denominator) > LARGEST_FACTOR for each in values):
            raise Exhausted
        if name in OPERATORS:
            return OPERATORS[name](*values)
        if name in self.macros:
            parameters, body, _ = self.macros[name]
            return self.value(body, dict(zip(parameters, values)))
        if name in self.facts:
            return values in self.facts[name]
        if name in self.constructors:
            return Built(name, values)
        if name in self.selectors:
            constructor, place, sort = self.selectors[name]
            return values[0].fields[place] if values[0].constructor == constructor else self.choose(sort, name, values)
        if name in self.uninterpreted:
            return self.choose(self.uninterpreted[name], name, values)
        match name:
            case "div" | "mod" | "/":
                sort = "Real" if name == "/" else "Int"
                return DIVISIONS[name](*values) if values[1] else self.choose(sort, name, values)
            case "store":
                table, index, element = values
                return self.sorts.table(table.index_sort, table.default, dict(table.cells) | {index: element})
            case ("as", "const", sort):
                return self.sorts.table(sort[1], values[0], {})
            case ("as", constructor, _):
                return self.call(constructor, values)
            case ("_", "is", constructor):
                return values[0].constructor == constructor
            case ("_", function, *indices) if function in INDEXED:
                return INDEXED[function]([*map(int, indices)], *values)
        if values:
            raise Open(name)
        return constant_value(name)

    def junction(self, scope, parts, decisive):
        undecided = None
        for part in parts:
            try:
                if self.value(part, scope) == decisive:
                    return decisive
            except Open as error:
                undecided = error
        if undecided:
            raise undecided
        return not decisive

    def matched(self, scope, term, cases):
        value = self.value(term, scope)
        for pattern, body in cases:
            name, fields = split(pattern)
            if name not in self.constructors:
                return self.value(body, scope | {name: value})
            if name == value.constructor:
                return self.value(body, scope | dict(zip(fields, value.fields)))
        raise Open("match")

    def exists(self, scope, variables, body):
        outer, self.complete = self.complete, True
        try:
            scope = dict(scope)
            if any(True for _ in self.solutions(dict(variables), conjuncts(body), scope, scope)):
                return True
            if self.complete:
                return False
            raise Open("exists")
        finally:
            self.complete = outer

    def candidates(self, name, waiting, parts, scope):
        """An equation or a premise may name the only values that can do."""
        for part, needs in parts:
            function, arguments = split(part)
            if name not in arguments:
                continue
            if function in self.facts:
                return list(dict.fromkeys(row[arguments.index(name)] for row in self.facts[function]))
            if function == "=" and needs & waiting.keys() == {name}:
                for other in arguments:
                    if name not in self.mentioned(other):
                        try:
                            return [self.value(other, scope)]
                        except Open:
                            pass
        found = self.samples(waiting[name])
        self.complete &= self.sorts.domain(waiting[name]) is not None
        if isinstance(found[0], Element):
            self.chosen[waiting[name]] = "has several elements"
        return found

    def solutions(self, variables, parts, scope, assigned, wanted=()):
        """Yields whenever `assigned` has values that make all parts true. It skips variables that nothing mentions."""
        parts = [(part, self.mentioned(part) & variables.keys()) for part in parts]
        order = [name for _, needs in sorted(parts, key=lambda each: len(each[1])) for name in sorted(needs)]
        return self.extensions({name: variables[name] for name in (*order, *wanted)}, parts, scope, assigned)

    def extensions(self, waiting, parts, scope, assigned):
        try:
            if not self.junction(scope, [part for part, needs in parts if needs.isdisjoint(waiting)], False):
                return
        except Open:
            self.complete = False
            return
        if not waiting:
            yield
            return
        name, *rest = waiting
        parts = [each for each in parts if not each[1].isdisjoint(waiting)]
        for assigned[name] in self.candidates(name, waiting, parts, scope):
            self.steps -= 1
            yield from self.extensions({each: waiting[each] for each in rest}, parts, scope, assigned)


FORMS = {
    "and": lambda self, scope, *parts: self.junction(scope, parts, False),
    "or": lambda self, scope, *parts: self.junction(scope, parts, True),
    "=>": lambda self, scope, *parts: self.junction(scope, [*map(negated, parts[:-1]), parts[-1]], True),
    "ite": lambda self, scope, test, yes, no: self.value(yes if self.value(test, scope) else no, scope),
    "let": lambda self, scope, pairs, body: self.value(
        body, scope | {name: self.value(term, scope) for name, term in pairs}),
    "exists": Evaluator.exists,
    "forall": lambda self, scope, variables, body: not self.exists(scope, variables, negated(body)),
    "match": Evaluator.matched,
    "as": lambda self, scope, name, _: self.value(name, scope),
    "!": lambda self, scope, term, *_: self.value(term, scope),
    "_": lambda self, scope, name, *indices: name if name in FLOATS else word(int(indices[0]), int(name[2:])),
}
