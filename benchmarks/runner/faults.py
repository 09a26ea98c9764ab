"""What makes a benchmark fail: wrong answers, contradictions, invalid witnesses, internal faults and crashes."""
from dataclasses import dataclass

from .base import VERDICTS
from .results import Row, Run
from .witnesses import load_checks


@dataclass(frozen=True)
class Fault:
    run: str
    problem: str
    what: str


def internal_faults(row: Row) -> list[str]:
    """Trawl survives these, and another engine may still answer."""
    return [*(f"INTERNAL FAULT: {note}" for key, note in row.notes.items() if key.rpartition("/")[2] == "fault"),
            *(f"REJECTED WITNESS: {key} is {count}" for key, count in row.counts.items()
              if key.endswith("witness.rejected") and count > 0)]


def faults_in(runs: list[Run]) -> list[Fault]:
    faults = []
    for run in runs:
        checks = load_checks(run)
        for name, row in run.rows.items():
            found = internal_faults(row)
            if row.wrong:
                found.append(f"WRONG ANSWER: {row.answer}, but the problem is {row.expected}")
            if not row.expected and row.answer in VERDICTS:
                found += [f"CONTRADICTION: {row.answer}, but {other.name} says {other.rows[name].answer}"
                          for other in runs
                          if name in other.rows and {row.answer, other.rows[name].answer} == set(VERDICTS)]
            if name in checks and checks[name].result == "invalid":
                found.append(f"INVALID WITNESS: {checks[name].message}")
            if row.status == "crash":
                found.append(f"CRASH with status {row.exit_status}: {row.message}")
            faults += [Fault(run.name, name, what) for what in found]
    return faults
