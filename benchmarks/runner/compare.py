"""What one run gains and loses against another, on the problems that both ran."""
from dataclasses import dataclass
from statistics import geometric_mean

from .base import table
from .results import Row, Run

# Shorter times are mostly start-up and noise.
FLOOR_SECONDS = 0.01


@dataclass(frozen=True)
class Difference:
    common: int
    both: int
    gained: list[Row]
    lost: list[Row]
    time_ratio: str  # of CPU time, new to old, on the problems that both solve


def time_ratio(old: dict[str, Row], new: dict[str, Row]) -> str:
    """New to old, on the problems in both. Published and recorded rows have no CPU time, so their wall time counts."""
    def seconds(row: Row) -> float:
        return max(row.cpu or row.wall, FLOOR_SECONDS)

    ratios = [seconds(new[name]) / seconds(row) for name, row in old.items() if name in new]
    return f"{geometric_mean(ratios):.2f}" if ratios else "-"


def difference(old: Run, new: Run) -> Difference:
    before, after = old.solved(), new.solved()
    return Difference(
        common=len(old.rows.keys() & new.rows.keys()),
        both=len(before.keys() & after.keys()),
        gained=[row for name, row in after.items() if name in old.rows and name not in before],
        lost=[row for name, row in before.items() if name in new.rows and name not in after],
        time_ratio=time_ratio(before, after),
    )


def print_comparison(old: Run, new: Run) -> None:
    found = difference(old, new)
    print(f"\n{new.name} ({new.folder}) against {old.name} ({old.folder}), on {found.common} problems")
    if old.setup.limit != new.setup.limit:
        print(f"the limits differ: {new.setup.limit} against {old.setup.limit}")
    print(f"gained {len(found.gained)}, lost {len(found.lost)}; "
          f"time ratio {found.time_ratio} on {found.both} that both solve")
    for title, rows, other in (("gained", found.gained, old), ("lost", found.lost, new)):
        for row in rows:
            theirs = other.rows[row.problem]
            print(f"{title:6} {row.problem}  {row.family}  {row.answer} in {row.wall:.2f} s, "
                  f"against {'a wrong answer' if theirs.wrong else theirs.status}")


def ablation_table(runs: list[Run], titles: list[str]) -> str:
    """Each run against the first."""
    lines = []
    for title, run in zip(titles, runs):
        found, answers = difference(runs[0], run), [row.answer for row in run.solved().values()]
        lines.append([title, len(answers), answers.count("sat"), answers.count("unsat"), len(found.gained),
                      len(found.lost), found.time_ratio])
    return table(["Variant", "Solved", "sat", "unsat", "Gained", "Lost", "Time ratio"], lines)
