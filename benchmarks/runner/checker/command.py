"""usage: trawl --witness PROBLEM | check-witness PROBLEM

Checks a model or a derivation with Z3. The exit status is 0 for valid, 1 for invalid, and 2 for undecided.
"""
import gzip
import sys
from collections.abc import Callable
from pathlib import Path

from .derivations import derivation_goals
from .goals import Goal, Invalid, Undecided
from .models import definitions_in, model_goals
from .prover import Unreadable, ask, prove
from .sexpr import Expr, Exprs, parse
from .system import System, read_system

VALID, INVALID, UNDECIDED = 0, 1, 2


def claims(system: System, output: Exprs, reusing: bool) -> tuple[list[Expr], list[Goal]]:
    """The commands that all goals of a solver's output need, and those goals."""
    prelude = system.sorts + system.functions
    match output:
        case ("sat" | "unsat" as answer, ("derivation", *steps), *_) if answer != system.safe_answer:
            return prelude, derivation_goals(system, tuple(steps), reusing)
        case (answer, tuple(model), *_) if answer == system.safe_answer:
            return prelude + definitions_in(system, model), model_goals(system)
    raise Invalid("an answer was expected, with the model or the derivation that backs it")


def prove_claims(system: System, output: Exprs) -> None:
    """Premises with equal arguments may share one fact, which upsets their count. Then any earlier fact will do."""
    try:
        prove(*claims(system, output, reusing=False))
    except Invalid:
        if output[:1] == (system.safe_answer,):
            raise
        prove(*claims(system, output, reusing=True))


def as_script(system: System) -> list[Expr]:
    return [*system.sorts, *system.functions,
            *(("declare-fun", name, sorts, "Bool") for name, sorts in system.predicates.items()),
            *system.macros, *(("assert", clause) for clause in system.clauses)]


def check(problem: str, output: str) -> None:
    """Raises `Invalid` or `Undecided`."""
    try:
        system = read_system(parse(problem))
    except (ValueError, IndexError) as error:
        raise Undecided(f"the problem is malformed: {error}") from error
    try:
        prove_claims(system, parse(output))
    except (ValueError, IndexError) as error:
        raise Invalid(f"the witness is malformed: {error}") from error
    except Unreadable as error:
        try:
            ask(as_script(system), [])
        except Unreadable as own:
            raise Undecided(f"Z3 cannot read the problem: {own}") from own
        raise Invalid(f"Z3 cannot read the witness: {error}") from error


def main(arguments: list[str], judge: Callable[[str, str], None] = check, usage: str | None = __doc__) -> int:
    if len(arguments) != 1 or arguments[0] in ("-h", "--help"):
        print(usage, end="", file=sys.stderr)
        return UNDECIDED
    try:
        data = Path(arguments[0]).read_bytes()
        # Latin-1 hands every byte on to Z3 as it is.
        problem = (gzip.decompress(data) if data.startswith(b"\x1f\x8b") else data).decode("latin-1")
        judge(problem, sys.stdin.buffer.read().decode("latin-1"))
    except Invalid as error:
        print(f"invalid: {error}")
        return INVALID
    except Exception as error:  # Python's own status for a crash, 1, would blame the witness.
        print(f"undecided: {str(error) or type(error).__name__}")
        return UNDECIDED
    print("valid")
    return VALID
