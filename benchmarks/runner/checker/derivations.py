"""A derivation is valid if each step's clause gives its fact from its premises. docs/witnesses.md has the format.

A repeat is not expanded. Its steps become goals for all values of its counter, which is an induction: the fact before
the repeat is its last fact at -1, and each round goes on from the last fact of the round before.
"""
import re
from collections.abc import Mapping
from dataclasses import dataclass, field

from .clauses import Clause, read_clause
from .goals import Goal, Invalid, Undecided
from .sexpr import Expr, Exprs, applied, items, show, split
from .system import System

DERIVED = "|is derived|"


@dataclass(frozen=True)
class Fact:
    predicate: Expr
    values: Exprs


@dataclass(frozen=True)
class Rounds:
    """The enclosing repeats: an integer term for each counter, and the commands that declare and bound them."""

    counters: Mapping[str, Expr] = field(default_factory=dict)
    setting: Exprs = ()

    def at(self, counter: str, value: Expr, *commands: Expr) -> "Rounds":
        return Rounds({**self.counters, counter: value}, (*self.setting, *commands))

    def polynomial(self, term: Expr, sort: str) -> Expr:
        if isinstance(term, tuple):
            function = "div" if term[0] == "/" and sort == "Int" else term[0]
            return (function, *(self.polynomial(each, sort) for each in term[1:]))
        if term in self.counters:
            return self.counters[term] if sort == "Int" else ("to_real", self.counters[term])
        return f"{term}.0" if sort == "Real" and term.isdigit() else term

    def value(self, term: Expr, sort: Expr) -> Expr:
        match sort:
            case "Int" | "Real":
                return self.polynomial(term, str(sort))
            case ("_", "BitVec", width) if not re.match(r"#|\(_ ", show(term)):
                return (("_", "int2bv", width), self.polynomial(term, "Int"))
        return term


def equal(left: Exprs, right: Exprs) -> Expr:
    return ("and", "true", *(("=", a, b) for a, b in zip(left, right, strict=True)))


def number_in(text: Expr, most: int, what: str) -> int:
    if not (isinstance(text, str) and text.isdigit() and 1 <= int(text) <= most):
        raise Invalid(f"there is no {what} {show(text)}")
    return int(text)


class Derivation:
    """With `reusing`, no fact is used up, so that any earlier one may be a premise. That proves no less."""

    def __init__(self, system: System, reusing: bool) -> None:
        self.system, self.reusing = system, reusing
        self.sorts: dict[Expr, Exprs] = {"false": ()}
        self.sorts |= {name: tuple(map(system.resolved, sorts)) for name, sorts in system.predicates.items()}
        self.clauses: dict[int, Clause] = {}
        self.facts: list[Fact] = []  # one for each step outside of repeats
        self.goals: list[Goal] = []

    @property
    def title(self) -> str:
        return f"step {len(self.facts) + 1}"

    def fact_of(self, step: Expr, rounds: Rounds) -> Fact:
        match step:
            case ("repeat", str(counter), count, *_, last):
                return self.fact_of(last, rounds.at(counter, ("-", rounds.polynomial(count, "Int"), "1")))
            case ("again", number):
                return self.facts[number_in(number, len(self.facts), "earlier step") - 1]
            case (_, fact):
                predicate, values = split(fact)
                if predicate not in self.sorts or len(values) != len(self.sorts[predicate]):
                    raise Invalid(f"{self.title}: {show(fact)} is no fact")
                return Fact(predicate, tuple(map(rounds.value, values, self.sorts[predicate])))
        raise Invalid(f"{self.title} is malformed")

    def one_of(self, name: Expr, predicate: Expr, facts: list[Fact]) -> Expr:
        """A definition keeps the values outside the clause, whose variables might hide their constructors."""
        sorts = self.sorts[predicate]
        names = tuple(f"|argument {i}|" for i in range(len(sorts)))
        cases = (equal(names, fact.values) for fact in facts if fact.predicate == predicate)
        return ("define-fun", name, tuple(zip(names, sorts)), "Bool", ("or", "false", *cases))

    def add_inference(self, number: int, fact: Fact, unused: list[Fact], rounds: Rounds) -> None:
        if number not in self.clauses:
            self.clauses[number] = read_clause(self.system, self.system.clauses[number - 1])
        clause = self.clauses[number]
        predicate, arguments = split(clause.head)
        if predicate != fact.predicate:
            raise Invalid(f"{self.title}: clause {number} cannot derive {show(fact.predicate)}")
        if len(clause.premises) > len(unused) and not self.reusing:
            if rounds.counters:
                raise Undecided(f"{self.title}: a repeat takes several facts from before it")
            raise Invalid(f"{self.title} has too few premises")
        premises = unused if self.reusing else [unused.pop() for _ in clause.premises]
        definitions = [self.one_of(name, name, premises) for name in dict.fromkeys(clause.premises)]
        self.goals.append(Goal(self.title, (*rounds.setting, *definitions, self.one_of(DERIVED, predicate, [fact])),
                               ("and", clause.body, applied(DERIVED, arguments)), clause.variables,
                               closed=not rounds.counters and clause.specified, ranged=bool(rounds.counters)))

    def add_repeat(self, counter: str, count: Expr, steps: Exprs, unused: list[Fact], rounds: Rounds) -> None:
        start = self.fact_of(steps[-1], rounds.at(counter, ("-", "1")))
        if not unused or (before := unused.pop()).predicate != start.predicate:
            raise Invalid(f"{self.title}: the repeat does not go on from the fact before it")
        count = rounds.polynomial(count, "Int")
        self.goals.append(Goal(self.title, rounds.setting,
                               ("and", (">=", count, "1"), equal(before.values, start.values))))
        name = f"|counter {len(rounds.setting)}|"
        inside = rounds.at(counter, name, ("declare-const", name, "Int"),
                           ("assert", ("and", ("<=", "0", name), ("<", name, count))))
        own = [self.fact_of(steps[-1], rounds.at(counter, ("-", name, "1")))]
        for step in steps:
            self.add(step, own, inside)
        if len(own) > 1 and not self.reusing:
            raise Undecided(f"{self.title}: a repeat leaves several facts")

    def add(self, step: Expr, unused: list[Fact], rounds: Rounds) -> None:
        fact = self.fact_of(step, rounds)
        first, *rest = items(step)
        if first == "repeat":
            self.add_repeat(str(rest[0]), rest[1], tuple(rest[2:]), unused, rounds)
        elif first != "again":
            self.add_inference(number_in(first, len(self.system.clauses), "clause"), fact, unused, rounds)
        unused.append(fact)


def derivation_goals(system: System, steps: Exprs, reusing: bool) -> list[Goal]:
    derivation = Derivation(system, reusing)
    unused: list[Fact] = []
    for step in steps:
        derivation.add(step, unused, Rounds())
        derivation.facts.append(unused[-1])
    if not unused or unused[-1].predicate != "false":
        raise Invalid("the derivation does not end in false")
    return derivation.goals
