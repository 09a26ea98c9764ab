"""How the counts in Trawl's statistics differ between two runs."""
import math
import re
from collections import Counter
from dataclasses import dataclass

from .results import Row, Run

Pairs = list[tuple[Row, Row]]


@dataclass(frozen=True)
class Movement:
    name: str
    old: int
    new: int
    problems: int  # on which the count differs
    distance: float


def repeatable_counts(row: Row) -> dict[str, int]:
    return {name: count for name, count in row.counts.items() if count and not name.endswith("kilobytes")}


def comparable(old: Run, new: Run) -> Pairs:
    """The problems on which both have counts, and the clock or the memory stopped neither."""
    pairs = [(row, new.rows[name]) for name, row in old.rows.items() if name in new.rows]
    return [pair for pair in pairs if all(row.ticks and not row.cut_short for row in pair)]


def effects(row: Row) -> dict[str, int]:
    """That a part of an extension was called is no effect of it."""
    return {name: count for name, count in repeatable_counts(row).items()
            if not re.fullmatch(r"(.*/)?extend\.[^/]+\.calls", name)}


def differing(pairs: Pairs) -> int:
    return sum((a.answer, effects(a)) != (b.answer, effects(b)) for a, b in pairs)


def totals(row: Row) -> Counter[str]:
    """Each count, added up over the engines. Only their ticks stay apart."""
    found: Counter[str] = Counter()
    for name, count in effects(row).items():
        found[name if name.endswith("/ticks") else name.rpartition("/")[2]] += count
    return found


def movements(pairs: Pairs) -> list[Movement]:
    """The largest first. Each problem adds the logarithm of its ratio, so that one large problem does not decide."""
    counts = [(totals(old), totals(new)) for old, new in pairs]
    found = [Movement(name, sum(old[name] for old, _ in counts), sum(new[name] for _, new in counts),
                      sum(old[name] != new[name] for old, new in counts),
                      abs(sum(math.log((new[name] + 1) / (old[name] + 1)) for old, new in counts)))
             for name in sorted({name for pair in counts for side in pair for name in side} - {"total.ticks"})]
    return sorted((each for each in found if each.problems), key=lambda each: -each.distance)


def settings_of(run: Run) -> set[str]:
    words = (word.removeprefix("--set=") for word in run.setup.command)
    return {word for word in words if re.fullmatch(r"\w[\w.-]*=\S+", word)}


def is_count_of(setting: str, count: str) -> bool:
    """`steep.choices` belongs to `simplex.pivot=steep` and to `hook.steep=true`, and `lia.cuts` to `lia.cuts=2`."""
    option, _, value = setting.partition("=")
    *engines, own = count.split("/")
    if not re.fullmatch(r"true|false|on|off|\d.*", value):
        return own.removeprefix("extend.").startswith(f"{value}.")
    part = option.rpartition(".")[2]
    if option.startswith("portfolio."):
        return part in engines
    return own in (option, f"{option}s") or own.removeprefix("extend.").startswith(f"{part}.")


def uses(setting: str, run: Run, problems: set[str]) -> int:
    """On how many of the problems a count shows that the part behind the setting ran."""
    return sum(any(is_count_of(setting, name) for name in repeatable_counts(run.rows[problem])) for problem in problems)
