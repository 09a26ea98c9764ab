"""usage: trawl --witness PROBLEM.ari | check-termination PROBLEM.ari

Checks a proof of termination or of non-termination with Z3. The exit status is 0 for valid, 1 for invalid, and 2 for
undecided.
"""
import graphlib
from collections.abc import Sequence
from dataclasses import dataclass

from .goals import Invalid, Undecided
from .prover import Unreadable, answer_in, ask
from .sexpr import Expr, Exprs, applied, items, parse, show, split

State = tuple[Expr, Exprs]


@dataclass(frozen=True)
class Rule:
    source: State
    target: State
    guard: Expr
    variables: Exprs


def free_names(terms: Exprs) -> Exprs:
    """The names that are no operators or literals, and that no quantifier binds."""
    found: set[str] = set()
    todo: list[tuple[Expr, frozenset[Expr]]] = [(term, frozenset()) for term in terms]
    while todo:
        term, bound = todo.pop()
        if isinstance(term, str):
            if term not in bound and term not in ("true", "false") and not term.removeprefix("-").isdigit():
                found.add(term)
        elif term[0] in ("exists", "forall"):
            todo.append((term[2], bound | {items(pair)[0] for pair in items(term[1])}))
        else:
            todo += [(part, bound) for part in term[1:]]
    return tuple(sorted(found))


def integers(names: Exprs) -> Exprs:
    return tuple((name, "Int") for name in names)


def equal(left: Exprs, right: Exprs) -> Expr:
    return ("and", "true", *(("=", one, other) for one, other in zip(left, right, strict=True)))


def falls(before: Expr, after: Expr) -> Expr:
    return ("and", (">=", before, "0"), ("<", after, before))


class Check:
    def __init__(self, problem: Exprs) -> None:
        commands = [items(command) for command in problem]
        self.arity = {command[1]: max(len(split(command[2])[1]) - 1, 0) for command in commands if command[0] == "fun"}
        self.entry = next(command[1] for command in commands if command[0] == "entrypoint")
        self.rules = [Rule(split(source), split(target), guard, free_names((("and", guard), source, target)))
                      for command in commands if command[0] == "rule"
                      for source, target, guard in [(command[1], command[2], (*command[4:], "true")[0])]]
        self.definitions: list[Expr] = []
        self.parts: dict[Exprs, list[Expr]] = {}
        self.questions: list[Exprs] = []
        self.claims: list[tuple[int, str, str]] = []

    def define(self, key: Exprs, names: Exprs, sort: str, bodies: Sequence[Expr]) -> None:
        """Z3 checks that they are closed and well sorted."""
        self.parts[key] = []
        for body in bodies:
            self.parts[key].append(name := f"|part {len(self.definitions)}|")
            self.definitions.append(("define-fun", name, integers(names), sort, body))

    def part(self, kind: str, *states: State) -> list[Expr]:
        arguments = tuple(argument for _, own in states for argument in own)
        return [applied(name, arguments) for name in self.parts.get((kind, *(location for location, _ in states)), [])]

    def holds(self, kind: str, *states: State) -> Expr:
        return (*self.part(kind, *states), "true" if kind == "invariant" else "false")[0]

    def any_state(self, location: Expr, tag: str) -> State:
        return location, tuple(f"|{tag} {place}|" for place in range(self.arity[location]))

    def question(self, variables: Exprs, *conjuncts: Expr) -> int:
        self.questions.append((*(("declare-const", name, "Int") for name in variables),
                               ("assert", ("and", *conjuncts)), ("check-sat-using", "default")))
        return len(self.questions) - 1

    def claim(self, wanted: str, fault: str, variables: Exprs, *conjuncts: Expr) -> None:
        self.claims.append((self.question(variables, *conjuncts), wanted, fault))

    def settle(self) -> list[Expr]:
        answers = [answer_in(reply) for reply in ask(self.definitions, self.questions)]
        for question, wanted, fault in self.claims:
            if {answers[question], wanted} == {"sat", "unsat"}:
                raise Invalid(fault)
        if any(answers[question] != wanted for question, wanted, _ in self.claims):
            raise Undecided("Z3 gives no answer")
        return answers

    def step(self, number: int, rule: Rule, measured: list[Expr]) -> int:
        """Returns the question whether the rule has level steps."""
        def refute(fault: str, *conjuncts: Expr, more: Exprs = ()) -> None:
            self.claim("unsat", f"rule {number} {fault}", rule.variables + more, *step, *conjuncts)

        step = [self.holds("invariant", rule.source), rule.guard]
        refute("leaves the invariant", ("not", self.holds("invariant", rule.target)))
        before, after = self.part("ranks", rule.source), self.part("ranks", rule.target)
        descends: Expr = "false"
        level: Expr = "true"
        for place in reversed(range(max(len(before), len(after)))):
            old, new = (ranks[place] if place < len(ranks) else "0" for ranks in (before, after))
            descends = ("or", falls(old, new), ("and", ("<=", new, old), descends))
            level = ("and", ("<=", new, old), level)
        step.append(("not", descends))
        refute("raises a rank", ("not", level))
        if rule.source[0] in measured:
            refute("is not in the summary", ("not", self.holds("summary", rule.source, rule.target)))
        for first in (self.any_state(location, "first") for location in measured):
            refute(f"leaves the summary from {first[0]}", self.holds("summary", first, rule.source),
                   ("not", self.holds("summary", first, rule.target)), more=first[1])
        return self.question(rule.variables, *step)

    def termination(self, proof: Sequence[Expr]) -> None:
        for item in proof:
            match item:
                case ("invariant", location, tuple(names), formula):
                    self.define(("invariant", location), names, "Bool", [formula])
                case ("ranks" | "measures" as kind, location, tuple(names), *terms):
                    self.define((kind, location), names, "Int", terms)
                case ("summary", start, end, tuple(earlier), tuple(later), formula):
                    self.define(("summary", start, end), earlier + later, "Bool", [formula])
                case _:
                    raise Invalid(f"{show(item)[:60]} is no part of a proof")
        measured = [key[1] for key in self.parts if key[0] == "measures"]
        state = self.any_state(self.entry, "first")
        self.claim("unsat", "the invariant of the entry is not true", state[1], ("not", self.holds("invariant", state)))
        levels = [self.step(number, rule, measured) for number, rule in enumerate(self.rules, 1)]
        for location in measured:
            first, last = self.any_state(location, "first"), self.any_state(location, "last")
            ways = map(falls, self.part("measures", first), self.part("measures", last))
            self.claim("unsat", f"no measure of {location} falls", first[1] + last[1],
                       self.holds("summary", first, last), ("not", ("or", "false", *ways)))
        answers = self.settle()
        graph: graphlib.TopologicalSorter[Expr] = graphlib.TopologicalSorter()
        for rule, question in zip(self.rules, levels):
            if answers[question] != "unsat" and rule.source[0] not in measured:
                graph.add(rule.target[0], rule.source[0])
        try:
            graph.prepare()
        except graphlib.CycleError as cycle:
            kind_of_error = Undecided if set(answers) - {"sat", "unsat"} else Invalid
            raise kind_of_error(f"nothing falls on the cycle {cycle.args[1]}") from None

    def stays_by(self, rule: Rule, state: State) -> Expr:
        step: Expr = ("and", rule.guard, equal(rule.source[1], state[1]), self.holds("recurrent", rule.target))
        return ("exists", integers(rule.variables), step) if rule.variables else step

    def nontermination(self, stem: Sequence[Expr], proof: Sequence[Expr]) -> None:
        if any(split(step)[0] == "repeat" for step in stem):
            raise Undecided("the stem has a repeat")
        numbers, states = [int(show(items(step)[0])) for step in stem], [split(items(step)[1]) for step in stem]
        if numbers[:1] != [0] or states[0][0] != self.entry or any(free_names(values) for _, values in states):
            raise Invalid("the stem does not start at the entry, or has variables")
        for number, before, after in zip(numbers[1:], states, states[1:]):
            rule = self.rules[number - 1]
            if number < 1 or (rule.source[0], rule.target[0]) != (before[0], after[0]):
                raise Invalid(f"rule {number} cannot give {show(applied(*after))}")
            self.claim("sat", f"rule {number} does not give {show(applied(*after))}", rule.variables, rule.guard,
                       equal(rule.source[1], before[1]), equal(rule.target[1], after[1]))
        for kind, location, names, formula in map(items, proof):
            self.define((kind, location), items(names), "Bool", [formula])
        self.claim("sat", "the stem ends outside the recurrent set", (), self.holds("recurrent", states[-1]))
        for state in (self.any_state(key[1], "now") for key in self.parts):
            ways = [self.stays_by(rule, state) for rule in self.rules
                    if rule.source[0] == state[0] and self.part("recurrent", rule.target)]
            self.claim("unsat", f"a state at {state[0]} cannot stay in the recurrent set", state[1],
                       self.holds("recurrent", state), ("not", ("or", "false", *ways)))
        self.settle()


def check(problem: str, output: str) -> None:
    """Raises `Invalid` or `Undecided`."""
    checker = Check(parse(problem))
    try:
        match parse(output):
            case ("YES", ("termination", *proof)):
                checker.termination(proof)
            case ("NO", ("nontermination", ("stem", *stem), *proof)):
                checker.nontermination(stem, proof)
            case _:
                raise Invalid("YES or NO was expected, with the proof that backs it")
    except (ValueError, IndexError, KeyError, Unreadable) as error:
        raise Invalid(f"the proof is malformed: {error}") from error
