"""Random terms over a vocabulary. A scope maps each bound variable to its sort, and hides the global of that name."""
from evaluator import Exhausted, Open, symbols_of
from values import Element, is_array
from vocabulary import Literal, Signature

from benchmarks.runner.checker.sexpr import applied


class Stuck(Exception):
    """No term of the sort can be written here."""


class Terms:
    def __init__(self, vocabulary):
        self.vocabulary, self.random = vocabulary, vocabulary.random
        self.constants = {}  # with their sorts
        self.macros = []  # their signatures

    def chance(self, feature, probability):
        return feature in self.vocabulary and self.random.random() < probability

    def sort(self, among=None):
        """The later sorts, which hold the earlier ones, come more often."""
        among = among or self.vocabulary.named
        return "Bool" if self.random.random() < 0.08 else self.random.choice([*among, among[-1]])

    def binder(self, scope, sorts):
        variables = {}
        for sort in sorts:
            name = self.vocabulary.fresh_name("v")
            if self.chance("shadowing", 0.6):
                # A name that could stand in the same places is the one most easily mistaken.
                alike = [each for each, own in (self.constants | scope).items() if own == sort]
                alike += self.vocabulary.sorts.constructors(sort)
                others = [*self.vocabulary.names, *scope]
                name = self.random.choice(self.random.choice([alike, alike, others]) or [name])
            elif name in scope:
                name = f"v_{next(self.vocabulary.counter)}"
            variables[name if name not in variables else f"v_{next(self.vocabulary.counter)}"] = sort
        return variables

    def literal(self, value, sort, scope):
        try:
            term = self.vocabulary.sorts.literal(value, sort, self.random)
        except LookupError as error:
            raise Stuck from error
        if not symbols_of(term).isdisjoint(scope):
            raise Stuck
        return term

    def variable(self, name, sort):
        return ("as", name, sort) if self.chance("qualified names", 0.4) else name

    def leaf(self, sort, scope):
        inner = [name for name, own in scope.items() if own == sort]
        names = [name for name, own in self.constants.items() if own == sort and name not in scope]
        names += inner + inner[-1:]
        if not names or self.random.random() < 0.2:
            try:
                return self.literal(self.vocabulary.value(sort), sort, scope)
            except Stuck:
                if not names:
                    raise
        return self.variable(self.random.choice(names), sort)

    def application(self, signature, scope, depth):
        return applied(signature.function, tuple(
            self.literal(self.vocabulary.value(sort.sort), sort.sort, scope) if isinstance(sort, Literal)
            else self.term(sort, scope, depth - 1) for sort in signature.arguments))

    def usable(self, signatures, scope):
        return [each for each in signatures if symbols_of(each.function).isdisjoint(scope)]

    def term(self, sort, scope, depth):
        term = self.plain_term(sort, scope, depth)
        return self.detour(term, sort, scope) if depth >= 0 and self.chance("detours", 0.3) else term

    def detour(self, term, sort, scope):
        """Puts the term into an array or a datatype, and takes it out again."""
        ways = []
        for outer in self.vocabulary.pool:
            if is_array(outer) and outer[2] == sort:
                index = self.leaf(outer[1], scope)
                ways.append(("select", ("store", self.leaf(outer, scope), index, term), index))
            for name, fields in self.vocabulary.sorts.constructors(outer).items():
                if fields and fields[0][1] == sort and scope.keys().isdisjoint([name, fields[0][0]]):
                    others = (self.leaf(own, scope) for _, own in fields[1:])
                    ways.append((fields[0][0], (self.vocabulary.sorts.constructor_term(name, outer), term, *others)))
        return self.random.choice(ways or [term])

    def plain_term(self, sort, scope, depth):
        fitting = self.usable([each for each in self.vocabulary.signatures if each.result == sort], scope)
        has_variable = sort in scope.values() or sort in self.constants.values()
        if depth < 0 or (has_variable and depth == 0) or self.random.random() < (0.35 if has_variable else 0.2):
            return self.leaf(sort, scope)
        if depth > 0 and self.chance("binders", 0.15):
            return self.binding(sort, scope, depth)
        if sort == "Bool" and (not fitting or self.random.random() < 0.5):
            return self.atom(scope, depth - 1)
        return self.application(self.random.choice(fitting), scope, depth) if fitting else self.leaf(sort, scope)

    def binding(self, sort, scope, depth):
        """A `let`, or a `match`."""
        own = self.sort(self.vocabulary.pool)
        constructors = self.vocabulary.sorts.constructors(own)
        if constructors and constructors.keys().isdisjoint(scope):
            cases = []
            for name, fields in constructors.items():
                # In a pattern, a constructor's name is no variable.
                variables = {f"v_{next(self.vocabulary.counter)}": field for _, field in fields}
                cases.append((applied(name, tuple(variables)), self.term(sort, scope | variables, depth - 1)))
            return ("match", self.term(own, scope, depth - 1), tuple(cases))
        variables = self.binder(scope, [own, sort][:self.random.randint(1, 2)])
        pairs = tuple((name, self.term(each, scope, depth - 1)) for name, each in variables.items())
        return ("let", pairs, self.term(sort, scope | variables, depth - 1))

    def atom(self, scope, depth):
        tests = self.usable([each for each in self.vocabulary.signatures
                             if each.result == "Bool" and "Bool" not in each.arguments], scope)
        if tests and self.random.random() < 0.5:
            return self.application(self.random.choice(tests), scope, depth + 1)
        sort = self.sort(self.random.choice([self.vocabulary.pool, [*scope.values()]]))
        sides = [self.term(sort, scope, self.random.randint(0, max(depth, 0))), self.term(sort, scope, depth)]
        return ("=", *self.random.sample(sides, 2))

    def signed(self, formula):
        return ("not", formula) if self.random.random() < 0.4 else formula

    def quantified(self, scope, depth, levels):
        """Mostly a cube that the variables must satisfy, which is what projection takes apart."""
        variables = self.binder(scope, [self.sort() for _ in range(self.random.choice([1, 1, 2]))])
        inner = scope | variables
        parts = [self.about(self.random.choice([*variables]), inner, depth) for _ in range(self.random.randint(0, 3))]
        if levels > 1 and (not parts or self.random.random() < 0.5):
            parts = parts[:1] + [self.signed(self.quantified(inner, depth, levels - 1))]
        body = (self.random.choice(["and", "and", "and", "or"]), *parts) if parts[1:] else (
            parts[0] if parts else self.signed(self.atom(inner, depth)))
        if self.random.random() < 0.6:
            return ("exists", tuple(variables.items()), body)
        return ("forall", tuple(variables.items()), ("not", body))

    def near_miss(self, scope, values, depth):
        """That some value has a few properties, of which a planted value has all, or all but the last."""
        [(name, sort)] = self.binder(scope, [self.sort()]).items()
        inner, values = scope | {name: sort}, values | {name: self.vocabulary.value(sort)}

        def equation(depth):
            """One that holds, if a few attempts find any. Often it cannot be solved, with the name on both sides."""
            circular = depth > 0 and self.random.random() < 0.7
            for _ in range(30):
                term = self.term(sort, inner, depth)
                if term != name and (name in symbols_of(term)) == circular and (
                        self.evaluated(term, values) == values[name]):
                    break
            return self.true_of(("=", name, term), values)

        def part():
            return equation(depth) if self.random.random() < 0.7 else self.planted(inner, values, depth)

        parts = [part() for _ in range(self.random.choice([1, 1, 2]))]
        last = equation(0)
        return ("exists", ((name, sort),), ("and", *parts, ("not", last) if self.random.random() < 0.7 else last))

    def about(self, name, scope, depth):
        """A literal that is likely to speak of the variable."""
        sort = (self.constants | scope)[name]
        if self.random.random() < 0.3:
            return self.signed(self.atom(scope, depth))
        other = self.term(sort, scope, depth)
        if other == name and sort not in self.constants.values():
            other = self.literal(self.vocabulary.value(sort), sort, scope)
        return self.signed(("=", self.variable(name, sort), other))

    def formula(self, scope, depth):
        """A literal, a disjunction of cubes, or any Boolean term."""
        if self.random.random() < 0.15:
            return self.cases(scope, depth)
        if self.random.random() < 0.2:
            return self.term("Bool", scope, depth + 1)
        return self.signed(self.atom(scope, depth))

    def cases(self, scope, depth):
        """A disjunction of cubes, some of which define a variable, as the branches of a program do."""
        def cube():
            first = self.signed(self.atom(scope, depth))
            if (known := self.constants | scope) and self.random.random() < 0.6:
                name = self.random.choice([*known])
                first = ("=", name, self.term(known[name], scope, depth))
            return ("and", first, self.signed(self.atom(scope, depth)))

        return ("or", cube(), cube())

    def evaluated(self, term, values):
        """None if the value is not known."""
        self.vocabulary.evaluator.steps = 2000
        try:
            return self.vocabulary.evaluator.value(term, values)
        except (Open, Exhausted):
            return None

    def true_of(self, formula, values):
        return ("not", formula) if self.evaluated(formula, values) is False else formula

    def twins(self, signature, scope, values, depth):
        """Two calls of one function, which try congruence and every cache of terms. They differ more often than not."""
        for _ in range(3):
            equation = ("=", *(self.application(signature, scope, max(depth, 1)) for _ in range(2)))
            if self.evaluated(equation, values) is False:
                return ("not", equation)
        return equation

    def planted(self, scope, values, depth):
        """A formula that the values make true, and often only just. Random formulas are rarely so tight."""
        if self.chance("twins", 0.5) and (usable := self.usable(self.macros or self.vocabulary.signatures, scope)):
            return self.twins(self.random.choice(usable), scope, values, depth)
        sort = self.random.choice([*self.vocabulary.pool, *scope.values()])
        term = self.term(sort, scope, depth)
        value = self.evaluated(term, values)
        if value is None or isinstance(value, Element) or self.random.random() < 0.5:
            return self.true_of(self.formula(scope, depth), values)
        relation = "="
        if sort in ("Int", "Real") and self.random.random() < 0.5:
            relation = self.random.choice(["<", "<=", ">", ">="])
            value += {"<": 1, ">": -1}.get(relation, 0) * (1 if sort == "Int" else self.vocabulary.gap)
        return (relation, term, self.literal(value, sort, scope))

    def declare_functions(self):
        """Uninterpreted functions and macros. They are listed several times, so that calls meet in one formula."""
        vocabulary = self.vocabulary
        for _ in range(self.random.randint(1, 2) * ("functions" in vocabulary)):
            sorts = tuple(self.sort() for _ in range(self.random.randint(1, 2)))
            signature = Signature(vocabulary.global_name("f"), sorts, self.random.choice(vocabulary.named))
            if signature.result != "Bool":  # That would be a predicate.
                vocabulary.declare("declare-fun", *signature)
                vocabulary.signatures += 3 * [signature]
        for _ in range(self.random.randint(1, 2) * ("macros" in vocabulary)):
            sorts = [self.sort(vocabulary.named[:-1]) for _ in range(self.random.choice([1, 1, 2]))]
            parameters = self.binder({}, sorts)
            result = self.random.choice(["Bool", self.sort()])
            body = self.term(result, parameters, 2) if result != "Bool" else self.signed(
                self.random.choice([self.about([*parameters][0], parameters, 1), self.formula(parameters, 1)]))
            name = vocabulary.global_name("m")
            vocabulary.declare("define-fun", name, tuple(parameters.items()), result, body)
            self.macros.append(Signature(name, tuple(parameters.values()), result))
            vocabulary.signatures += 3 * self.macros[-1:]
