"""What the problems of each profile are made of. The generators ask for a feature by its name."""
from dataclasses import dataclass, field

# Each feature comes with the chance that a problem has it.
SYNTAX = {"macros": 0.15, "binders": 0.2, "shadowing": 0.15, "qualified names": 0.15, "awkward names": 0.2,
          "twins": 0.3, "detours": 0.15}


@dataclass(frozen=True)
class Profile:
    kinds: str
    bases: list  # a problem starts from the sorts of one entry
    builders: str = ""  # and builds further sorts with these
    nesting: tuple = (0, 0)  # so many times
    features: dict = field(default_factory=SYNTAX.copy)
    operators: float = 0.5  # the chance that a problem has an operator
    depths: tuple = (0, 1, 1, 2)  # of terms
    variables: tuple = (1, 3)  # of a script, beyond one of each sort
    assertions: tuple = (1, 4)  # before each check
    guards: tuple = (0, 1, 1, 2, 3)  # in a clause
    logics: tuple = ("ALL",)
    seeds: int = 100  # in the test suite


SMALL = ["word", "enum", "word enum", "Bool word", "unit enum"]
PROFILES = {
    "gaps": Profile(
        "script horn", ["Real", "Real", "Real", "Int", "Int Real"],
        features={"near constants": 1, "conversions": 0.5, "quantifiers": 0.1},
        depths=(0, 0, 0, 1), variables=(2, 4), assertions=(3, 8), seeds=200),
    "widths": Profile(
        "script horn", ["word word", "word word", "word word word", "word wide"],
        operators=0.08, guards=(0, 0, 1, 1, 2), logics=("ALL", "QF_BV"), seeds=400),
    "quantifiers": Profile(
        "script", [*SMALL, "word word", "Int", "Real"], "record sum array", (0, 1), SYNTAX | {"quantifiers": 1},
        operators=0.3, depths=(0, 0, 1), variables=(0, 1), seeds=300),
    "projection": Profile(
        "script", ["Int", "Int", "Int", "Int Bool", "Int enum"], "map map map map list record", (1, 1),
        {"near misses": 1}, operators=0.05, depths=(1, 2), variables=(0, 1), assertions=(1, 1), seeds=300),
    "names": Profile(
        "script horn rules", ["enum", "enum", "enum Int", "enum word"], "record sum list generic", (0, 1),
        {"macros": 0.5, "binders": 0.5, "shadowing": 0.8, "qualified names": 0.7, "awkward names": 0.7,
         "quantifiers": 0.4}),
    "generic": Profile(
        "script horn", ["Int Real", "Int Real", "Real Int", "Bool String", "enum word"], "generic", (1, 1),
        SYNTAX | {"unnamed sorts": 0.8, "products": 0.9, "string operators": 0.5, "detours": 0.8},
        operators=0.1, depths=(1, 1, 2)),
    "nesting": Profile(
        "script horn", ["Int unit", "Int unit", "Int unit", "Bool unit", "Int Bool", "Int enum"],
        "map map map set set array record", (2, 4), {}, operators=0.2, depths=(0, 1, 1), seeds=500),
    "abstracted": Profile(
        "horn", ["Real", "Int String", "Int Float", "Int word", "Bool word", "Int word"], "map map record", (1, 1),
        SYNTAX | {"macros": 0.8, "products": 0.8, "string operators": 1, "twins": 0.8, "indirect": 0.7},
        operators=0.1, seeds=1000),
    "negation": Profile(
        "rules", ["Int", "Int word", "Bool word", "enum word", "Bool String"], "map map record", (1, 1),
        {"negated relations": 0.9, "detours": 0.5, "indirect": 0.7}, operators=0.1, seeds=500),
    "unspecified": Profile(
        "script horn", ["Int", "Int", "enum", "Real"], "sum list", (0, 1), SYNTAX | {"unspecified": 1}),
    "interruptions": Profile(
        "script", ["Int", "Int", "Int", "Real", "word"],
        features={"interruptions": 1, "near constants": 0.3, "cases": 0.8},
        depths=(0, 1), variables=(4, 14), assertions=(2, 12), seeds=400),
    "memory": Profile(
        "script horn", ["Int word", "Int Real", "word word", "word Real", "wide word"], "map map array record sum list",
        (1, 2), SYNTAX | {"conversions": 0.2}, operators=0.25),
    "indices": Profile(
        "script horn", ["word", "word Bool", "word Int", "word word"], "map", (1, 1), {},
        operators=0.15, variables=(2, 4), assertions=(2, 6)),
    "uninterpreted": Profile(
        "script horn", ["opaque", "opaque Int", "Int", "word", "opaque opaque"], "map record", (0, 1),
        SYNTAX | {"functions": 0.9}, variables=(2, 4), assertions=(2, 6)),
    "strings": Profile("script horn", ["String", "String Int", "String enum"], "map record list", (0, 1)),
    "preconditions": Profile(
        "horn", [*SMALL, "Int", "Int"], "map", (0, 1), SYNTAX | {"forall in bodies": 1}, depths=(0, 1)),
    "cardinality": Profile(
        "script horn", ["Bool", "Bool Int", "Bool word"], features={"cardinality": 1}, variables=(3, 5)),
    "bitwise": Profile(
        "horn", ["word", "wide", "wide"], features={"bitwise": 1, "ground facts": 0.8}, depths=(1, 2), seeds=50),
}
