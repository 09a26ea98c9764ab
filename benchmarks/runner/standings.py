"""The figures of a report: our runs beside the published ones, on the same problems and under the same limit."""
from collections import Counter
from dataclasses import dataclass
from pathlib import Path

from . import published
from .base import VERDICTS, UsageError
from .published import Solved
from .results import TICKS_PER_SECOND, Row, Run

# For unique proofs the paper considers one implementation of each algorithm, and in parentheses also omits ABMC.
SECOND_IMPLEMENTATIONS = ("Z3 Spacer", "Golem Spacer", "Golem PA", "Z3 BMC")
PRECURSOR = "LoAT ABMC"


@dataclass(frozen=True)
class Entry:
    name: str
    measured: bool
    solved: Solved

    @property
    def title(self) -> str:
        origin = "recorded" if self.name == published.RECORDED_PEER else "published"
        return self.name if self.measured else f"{self.name} ({origin})"


@dataclass(frozen=True)
class Standings:
    seconds: float
    problems: dict[str, Row]
    entries: list[Entry]  # the measured ones first, in the order given
    limit: str

    def ranking(self) -> list[Entry]:
        return sorted(self.entries, key=lambda entry: -len(entry.solved))

    @property
    def from_paper(self) -> list[Entry]:
        return [entry for entry in self.entries if not entry.measured and entry.name != published.RECORDED_PEER]

    @property
    def horizon(self) -> float:
        """The end of a time axis. Under a tick limit, an answer may come after `seconds`."""
        return max([self.seconds, *(row.wall for entry in self.entries for row in entry.solved.values())])

    def unique(self, entry: Entry, verdict: str) -> str:
        """Against the published configurations, as in the paper; without any, against all other entries."""
        peers = self.from_paper
        if not entry.measured and entry.name in SECOND_IMPLEMENTATIONS:
            return "-"
        rivals = [other for other in peers or self.entries
                  if other is not entry and other.name not in SECOND_IMPLEMENTATIONS]

        def alone(others: list[Entry]) -> int:
            return sum(row.answer == verdict and not any(name in other.solved for other in others)
                       for name, row in entry.solved.items())

        if not peers or entry.name == PRECURSOR:
            return str(alone(rivals))
        return f"{alone(rivals)} ({alone([other for other in rivals if other.name != PRECURSOR])})"

    def main_table(self) -> tuple[list[str], list[list[object]]]:
        lines = []
        for entry in self.ranking():
            answers = Counter(row.answer for row in entry.solved.values())
            lines.append([entry.title, len(entry.solved),
                          *(cell for verdict in VERDICTS for cell in (answers[verdict], self.unique(entry, verdict)))])
        return ["Configuration", "Solved", "Safe", "Unique safe", "Unsafe", "Unique unsafe"], lines

    def family_table(self) -> tuple[list[str], list[list[object]]]:
        sizes = sorted(Counter(row.family for row in self.problems.values()).items())
        lines: list[list[object]] = [["Problems", *(size for _, size in sizes)]]
        for entry in self.ranking():
            solved = Counter(row.family for row in entry.solved.values())
            lines.append([entry.title, *(solved[family] for family, _ in sizes)])
        return ["Configuration", *(family for family, _ in sizes)], lines

    def entry(self, name: str) -> Entry:
        for entry in self.entries:
            if entry.name == name:
                return entry
        raise UsageError(f"no configuration {name!r}; there are: {', '.join(entry.name for entry in self.entries)}")


def within(run: Run, row: Row, seconds: float) -> bool:
    """A run under a tick limit is cut in ticks, so that its count is the same on every machine."""
    if run.setup.ticks:
        return run.setup.nominal_seconds <= seconds or row.ticks <= seconds * TICKS_PER_SECOND
    return row.wall <= seconds


def standings_of(runs: list[Run]) -> Standings:
    """On the problems that every run has, and cut at the shortest of their time limits."""
    problems = {name: row for name, row in runs[0].rows.items() if all(name in run.rows for run in runs)}
    if not problems:
        raise UsageError("these results have no problem in common")
    tightest = min((run.setup for run in runs), key=lambda setup: (setup.nominal_seconds, not setup.ticks))
    seconds = tightest.nominal_seconds
    limit = f"{tightest.ticks:,} ticks (peers: {seconds:g} s)" if tightest.ticks else f"{seconds:g} s"
    names = Counter(run.name for run in runs)
    entries = [Entry(run.name if names[run.name] == 1 else f"{run.name} in {run.folder.resolve().parent.name}", True,
                     {n: row for n, row in run.solved().items() if n in problems and within(run, row, seconds)})
               for run in runs]
    peers = published.solved_by_peers(Path(runs[0].setup.data), seconds, problems)
    entries += [Entry(name, False, solved) for name, solved in peers.items()]
    return Standings(seconds, problems, entries, limit)
