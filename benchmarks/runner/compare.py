"""What one run gains and loses against another, on the problems that both ran."""
from dataclasses import dataclass

from . import movements
from .base import table
from .ratios import interval_text, mean_text
from .results import Row, Run

# Shorter times are mostly start-up and noise.
FLOOR_SECONDS = 0.01
SHOWN_MOVEMENTS = 8


@dataclass(frozen=True)
class Difference:
    common: int
    both: int
    gained: list[Row]
    lost: list[Row]
    # New to old, for each problem that both solve.
    time_ratios: list[float]
    tick_ratios: list[float]


def time_ratios(old: dict[str, Row], new: dict[str, Row]) -> list[float]:
    """New to old, on the problems in both. Published and recorded rows have no CPU time, so their wall time counts."""
    def seconds(row: Row) -> float:
        return max(row.cpu or row.wall, FLOOR_SECONDS)

    return [seconds(new[name]) / seconds(row) for name, row in old.items() if name in new]


def time_ratio(old: dict[str, Row], new: dict[str, Row]) -> str:
    return mean_text(time_ratios(old, new))


def difference(old: Run, new: Run) -> Difference:
    before, after = old.solved(), new.solved()
    return Difference(
        common=len(old.rows.keys() & new.rows.keys()),
        both=len(before.keys() & after.keys()),
        gained=[row for name, row in after.items() if name in old.rows and name not in before],
        lost=[row for name, row in before.items() if name in new.rows and name not in after],
        time_ratios=time_ratios(before, after),
        tick_ratios=[after[name].ticks / row.ticks for name, row in before.items()
                     if name in after and row.ticks and after[name].ticks],
    )


def print_reach(old: Run, new: Run) -> None:
    """Whether the change had any effect, without which a ratio measures only noise."""
    if pairs := movements.comparable(old, new):
        if count := movements.differing(pairs):
            print(f"the counts differ on {count} of {len(pairs)} problems that neither time nor memory stopped")
        else:
            print(f"warning: the two runs are identical in answers, ticks and counts, on all {len(pairs)} problems "
                  "that neither time nor memory stopped")
    common = old.rows.keys() & new.rows.keys()
    for setting in sorted(movements.settings_of(old) ^ movements.settings_of(new)):
        before, after = (movements.uses(setting, run, common) for run in (old, new))
        if before or after:
            print(f"{setting}: the part ran on {after} of {len(common)} problems, against {before}")
        elif pairs:
            print(f"{setting}: no count shows that the part ran")


def print_movements(old: Run, new: Run) -> None:
    pairs = [pair for pair in movements.comparable(old, new) if all(row.solved for row in pair)]
    if moved := movements.movements(pairs)[:SHOWN_MOVEMENTS]:
        lines = [[each.name, f"{each.old:,}", f"{each.new:,}", f"{each.new / each.old:.2f}" if each.old else "-",
                  each.problems] for each in moved]
        print(f"\n{table(['moved most', 'old', 'new', 'ratio', 'differs on'], lines, 'simple')}\n")


def print_comparison(old: Run, new: Run) -> None:
    found = difference(old, new)
    print(f"\n{new.name} ({new.folder}) against {old.name} ({old.folder}), on {found.common} problems")
    if old.setup.limit != new.setup.limit:
        print(f"the limits differ: {new.setup.limit} against {old.setup.limit}")
    print(f"gained {len(found.gained)}, lost {len(found.lost)}; "
          f"time ratio {interval_text(found.time_ratios)} on {found.both} that both solve")
    if found.tick_ratios:
        print(f"tick ratio {interval_text(found.tick_ratios)} on {len(found.tick_ratios)} that both solve")
    print_reach(old, new)
    print_movements(old, new)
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
        pairs = movements.comparable(runs[0], run)
        lines.append([title, len(answers), answers.count("sat"), answers.count("unsat"), len(found.gained),
                      len(found.lost), interval_text(found.time_ratios), interval_text(found.tick_ratios),
                      movements.differing(pairs) if pairs else "-"])
    return table(["Variant", "Solved", "sat", "unsat", "Gained", "Lost", "Time ratio", "Tick ratio", "Differs on"],
                 lines)
