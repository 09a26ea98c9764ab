"""Has a program check a run's saved witnesses: the runner's own, in checker/, or any other.

The checker gets the problem's path as its argument and the solver's output on standard input. It exits with 0 for a
valid witness and 1 for an invalid one; anything else leaves the witness undecided.
"""
import os
import shlex
import sys
from dataclasses import asdict, dataclass

from . import parallel, provenance
from .base import ROOT, UsageError, last_line
from .configurations import words_of
from .process import Limits, measure
from .results import Row, Run, append_record, read_records

OWN_CHECKER = shlex.join([sys.executable, str(ROOT / "benchmarks" / "check-witness")])


@dataclass(frozen=True)
class Check:
    problem: str
    result: str  # "valid", "invalid" or "undecided"
    message: str
    wall: float
    limit: float


def load_checks(run: Run) -> dict[str, Check]:
    return {record["problem"]: Check(**record) for record in read_records(run.checks_path)}


def checker_command(checker: str) -> list[str]:
    command = words_of(checker)
    provenance.locate(os.environ.get("Z3", "z3") if checker == OWN_CHECKER else command[0])
    return command


def check_all(run: Run, checker: str, limits: Limits, jobs: int) -> None:
    """Skips what is checked already, but tries an undecided witness again when there is more time."""
    if "--witness" not in run.setup.command:
        raise UsageError(f"{run.folder} has no witnesses: run it with --witness")
    command = checker_command(checker)

    def check(row: Row) -> None:
        measured = measure([*command, row.path], limits, stdin=run.witness_path(row.problem))
        result = {0: "valid", 1: "invalid"}.get(measured.exit_status, "undecided")
        message = measured.exceeded or last_line(measured.stdout + measured.stderr)
        append_record(run.checks_path, asdict(Check(row.problem, result, message, measured.wall, limits.seconds)))

    done = {name for name, old in load_checks(run).items() if old.result != "undecided" or old.limit >= limits.seconds}
    waiting = [row for row in run.rows.values() if row.status == "solved" and row.problem not in done]
    parallel.each(check, waiting, jobs, f"witnesses of {run.name}")
    run.mark_confirmed()
