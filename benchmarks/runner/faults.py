"""What makes a benchmark fail: wrong answers, contradictions, invalid witnesses, internal faults and crashes."""
from dataclasses import dataclass
from pathlib import Path

from . import published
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


def disputes(run: Run) -> dict[str, str]:
    """Our answers against a known verdict or, without one, against the recorded answer of Z3."""
    found, recorded = {}, published.recorded(Path(run.setup.data))
    for name, row in run.rows.items():
        if row.wrong:
            found[name] = f"WRONG ANSWER: {row.answer}, but the problem is {row.expected}"
        elif row.against_verdict:
            found[name] = f"VERDICT OVERRULED: {row.answer}, but the known verdict is {row.expected}"
        elif not row.expected and name in recorded and {row.answer, recorded[name].answer} == set(VERDICTS):
            found[name] = f"DISAGREEMENT: {row.answer}, but Z3's recorded answer is {recorded[name].answer}"
    return found


def settled_in(runs: list[Run]) -> list[Fault]:
    """Disputes that a confirmed witness decides for us. They are shown, and fail nothing."""
    return [Fault(run.name, name, f"{what}; the checker confirms our witness")
            for run in runs for name, what in disputes(run).items() if run.rows[name].confirmed]


def faults_in(runs: list[Run]) -> list[Fault]:
    faults = []
    for run in runs:
        checks, disputed = load_checks(run), disputes(run)
        for name, row in run.rows.items():
            found = internal_faults(row)
            if name in disputed and not row.confirmed:
                found.append(disputed[name])
            if not row.expected and row.answer in VERDICTS:
                found += [f"CONTRADICTION: {row.answer}, but {other.name} says {other.rows[name].answer}"
                          for other in runs
                          if name in other.rows and {row.answer, other.rows[name].answer} == set(VERDICTS)
                          and (other.rows[name].confirmed or not row.confirmed)]
            if name in checks and checks[name].result == "invalid":
                found.append(f"INVALID WITNESS: {checks[name].message}")
            if row.status == "crash":
                found.append(f"CRASH with status {row.exit_status}: {row.message}")
            faults += [Fault(run.name, name, what) for what in found]
    return faults
