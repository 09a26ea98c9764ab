"""Random Horn clauses. As a rule, each is made to fire on planted values, so that an answer depends on all of them."""
from benchmarks.runner.checker.sexpr import applied


class Clauses:
    """Starts with rules for a few predicates. With `dialect` they are Z3's rules, whose variables are global."""

    def __init__(self, terms, dialect):
        self.terms, self.vocabulary, self.random, self.dialect = terms, terms.vocabulary, terms.random, dialect
        pick = self.random
        terms.declare_functions()
        # In a small problem, one wrong step decides the answer.
        self.small = pick.random() < 0.6
        count = pick.randint(1, 2 if self.small else 3) + ("negated relations" in self.vocabulary)
        self.predicates = {self.vocabulary.global_name("p"): tuple(pick.choices(self.vocabulary.named, k=arity))
                           for arity in pick.choices([0, 1, 2], [1, 8, 1 if self.small else 6], k=count)}
        self.facts = {name: [] for name in self.predicates}  # None stands for a value that is not known
        self.variables, self.formulas = {}, []
        # The terms of a sort without variables come out of arrays and datatypes.
        named = self.vocabulary.named
        self.variable_sorts = [named[0], named[-1]] if "indirect" in self.vocabulary else named
        # A predicate depends on earlier ones and on itself, so that a negation has a meaning.
        for place, name in enumerate(names := list(self.predicates)):
            earlier = names[:place]
            for _ in range(1 if self.small else pick.randint(1, 2)):
                body = [earlier[-1], pick.choice(earlier)][:pick.choice([1, 1, 1, 2])] if earlier else []
                negate = earlier and name == names[-1] and terms.chance("negated relations", 0.9)
                self.add(body, name, pick.choice(earlier) if negate else None)
            if (not self.small and pick.random() < 0.5) or "ground facts" in self.vocabulary:
                self.add([name] * pick.choice([1, 1, 1, 2]), name)

    def depth(self):
        return self.random.choice(self.vocabulary.profile.depths)

    def new_variable(self, sort, value, scope, values):
        if self.dialect:
            free = [name for name, own in self.variables.items() if own == sort and name not in scope]
            name = free[0] if free else self.vocabulary.global_name("v")
            self.variables[name] = sort
        else:
            [name] = self.terms.binder(scope, [sort])
            if name in scope or name in self.predicates:
                name = f"v_{next(self.vocabulary.counter)}"
        scope[name], values[name] = sort, self.vocabulary.value(sort) if value is None else value
        return name

    def premise(self, name, slots, scope, values):
        """Its arguments are the variables in `slots`, or else terms, which a few attempts try to make a known fact."""
        terms, sorts = self.terms, self.predicates[name]
        if terms.chance("forall in bodies", 0.4):
            bound = {f"v_{next(self.vocabulary.counter)}": self.random.choice(sorts or ["Bool"])}
            atom = applied(name, tuple(terms.term(sort, scope | bound, 0) for sort in sorts))
            return ("forall", tuple(bound.items()), ("=>", terms.about(*bound, scope | bound, 0), atom))
        for _ in range(self.random.choice([1, 6])):
            arguments = tuple(slot or terms.term(sort, scope, 1) for slot, sort in zip(slots, sorts))
            if [terms.evaluated(each, values) for each in arguments] in self.facts[name]:
                break
        return applied(name, arguments)

    def guard(self, scope, values):
        if self.terms.chance("forall in bodies", 0.4):
            return self.terms.true_of(self.terms.quantified(scope, self.depth(), 1), values)
        if self.random.random() < 0.9:
            return self.terms.planted(scope, values, self.depth())
        return self.terms.formula(scope, self.depth())

    def add(self, body, head, negated=None):
        """Without a head, it is a query."""
        terms, pick, scope, values = self.terms, self.random, {}, {}
        slots = []
        for name in body:
            row = pick.choice(self.facts[name] or [[None] * len(self.predicates[name])])
            slots.append([self.new_variable(sort, value, scope, values) if pick.random() < 0.5 else None
                          for sort, value in zip(self.predicates[name], row)])
        ground = "ground facts" in self.vocabulary or (not body and pick.random() < 0.6)
        for sort in [] if ground else [*self.variable_sorts, pick.choice(self.variable_sorts)]:
            if pick.random() < (0.3 if sort in scope.values() else 0.85):
                self.new_variable(sort, None, scope, values)
        parts = [self.premise(name, own, scope, values) for name, own in zip(body, slots)]
        parts += [self.guard(scope, values) for _ in range(pick.choice(self.vocabulary.profile.guards) * bool(scope))]
        if negated:
            parts.append(("not", applied(negated, tuple(terms.term(s, scope, 0) for s in self.predicates[negated]))))
        if head:
            arguments = tuple(terms.term(sort, scope, self.depth()) for sort in self.predicates[head])
            self.facts[head].append([terms.evaluated(each, values) for each in arguments])
            conclusion = applied(head, arguments)
        else:
            conclusion = "false" if pick.random() < 0.7 else ("not", self.guard(scope, values))
        formula = ("=>", ("and", *parts) if parts[1:] else parts[0], conclusion) if parts else conclusion
        self.formulas.append(("forall", tuple(scope.items()), formula) if scope and not self.dialect else formula)
