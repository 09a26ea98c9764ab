"""Random scripts, Horn clauses and rules, made as a profile says. A seed always gives the same text."""
import random
from dataclasses import dataclass

from clauses import Clauses
from profiles import PROFILES
from terms import Stuck, Terms
from values import substituted
from vocabulary import Vocabulary

from benchmarks.runner.checker.sexpr import show

CHECK = ("check-sat",)


@dataclass(frozen=True)
class Problem:
    name: str
    commands: tuple
    hints: dict  # by sort, values that brute force should try
    barred: tuple = ()  # names that every other command writes with bars

    @property
    def is_script(self):
        return not any(command[0] == "declare-rel" or command == ("set-logic", "HORN") for command in self.commands)

    def text(self):
        bars = {name: f"|{name}|" for name in self.barred if name[0] != "|"}
        return "".join(show(substituted(command, bars) if bars and number % 2 else command) + "\n"
                       for number, command in enumerate(self.commands))


def interruption(pick):
    """Checks whose limits grow, so that they stop at many different points. A limit of 0 ends the series."""
    limits = [*range(1, pick.randint(2, 6)), pick.randint(1, 40)][pick.choice([0, 0, -1]):]
    return [*(command for limit in limits for command in (("set-option", ":rlimit", str(limit)), CHECK)),
            ("set-option", ":rlimit", "0")]


def script(terms):
    """Most assertions are true of planted values, so that both answers come, and neither easily."""
    vocabulary, pick = terms.vocabulary, terms.random
    profile = vocabulary.profile
    for sort in [*vocabulary.named, *(terms.sort() for _ in range(pick.randint(*profile.variables)))]:
        vocabulary.declare("declare-const", name := vocabulary.global_name("k"), sort)
        terms.constants[name], vocabulary.evaluator.constants[name] = sort, vocabulary.value(sort)
    terms.declare_functions()

    faithful = pick.choice([1, 0.85, 0.6])

    def pinned(name):
        try:
            return ("=", name, terms.literal(vocabulary.evaluator.constants[name], terms.constants[name], {}))
        except Stuck:
            return "true"

    def assertion():
        depth = pick.choice(profile.depths)
        if terms.chance("near misses", 0.9):
            return terms.near_miss({}, {}, depth)
        if terms.chance("quantifiers", 0.4):
            return terms.true_of(terms.quantified({}, depth, pick.choice([1, 2, 2, 3])), {})
        if terms.chance("cases", 0.3):
            return terms.cases({}, depth)
        if pick.random() < 0.25:
            return pinned(pick.choice([*terms.constants]))
        formula = terms.planted({}, {}, depth)
        return formula if pick.random() < faithful else ("not", formula)

    commands, frames = [], 0
    for _ in range(pick.randint(1, 3)):
        for _ in range(pick.randint(*profile.assertions)):
            if pick.random() < 0.15:
                commands.append(("push", "1"))
                frames += 1
            commands.append(("assert", assertion()))
        commands += interruption(pick) if terms.chance("interruptions", 0.8) else []
        commands += [CHECK] * (pick.random() < 0.9)
        if pick.random() < 0.3 or "near misses" in vocabulary:
            commands += [("push", "1"), *(("assert", pinned(name)) for name in terms.constants), CHECK, ("pop", "1")]
        if frames and (drop := pick.randint(0, frames)):
            commands.append(("pop", str(drop)))
            frames -= drop
    logic = "ALL" if vocabulary.features & {"quantifiers", "near misses"} else pick.choice(profile.logics)
    return [("set-logic", logic), *vocabulary.commands, *commands, *[CHECK] * (commands[-1] != CHECK)]


def horn(terms):
    clauses = Clauses(terms, dialect=False)
    clauses.add([list(clauses.predicates)[-1]], None)
    return [("set-logic", "HORN"), *terms.vocabulary.commands,
            *(("declare-fun", name, sorts, "Bool") for name, sorts in clauses.predicates.items()),
            *(("assert", formula) for formula in clauses.formulas), CHECK]


def rules(terms):
    clauses = Clauses(terms, dialect=True)
    if terms.chance("negated relations", 0.15):
        body, negated = terms.random.choices(list(clauses.predicates), k=2)
        clauses.add([body], None, negated)
    return [*terms.vocabulary.commands, *(("declare-rel", *each) for each in clauses.predicates.items()),
            *(("declare-var", *each) for each in clauses.variables.items()),
            *(("rule", formula) for formula in clauses.formulas), ("query", list(clauses.predicates)[-1])]


KINDS = {"script": script, "horn": horn, "rules": rules}


def generate(kind, profile, seed):
    pick = random.Random(f"{kind} {profile} {seed}")
    while True:
        vocabulary = Vocabulary(PROFILES[profile], pick)
        try:
            commands = tuple(KINDS[kind](Terms(vocabulary)))
        except Stuck:
            continue
        barred = tuple(vocabulary.names[::2]) if "awkward names" in vocabulary else ()
        return Problem(f"{kind}-{profile}-{seed}", commands, vocabulary.hints, barred)
