"""The SMT solver's CPU time on incremental scripts, as a ratio to a reference solver's."""
import json
from dataclasses import asdict, dataclass
from pathlib import Path
from statistics import geometric_mean

from . import parallel, provenance
from .base import VERDICTS, answers_in, last_line, table
from .problems import name_of, uncompressed
from .process import Limits, measure
from .results import append_record, read_records

# The reference needs this long on a script that measures solving more than starting.
SUBSTANTIAL_SECONDS = 0.1


@dataclass(frozen=True)
class Timing:
    answers: list[str]
    cpu: float
    megabytes: float
    failure: str  # "timeout", "memout", "crash: ...", or empty


@dataclass(frozen=True)
class Outcome:
    script: str
    ours: Timing
    reference: Timing
    expected: list[str]

    @property
    def ratio(self) -> float:
        return max(self.ours.cpu, 1e-4) / max(self.reference.cpu, 1e-4)

    @property
    def fault(self) -> str:
        for index, pair in enumerate(zip(self.ours.answers, self.expected), start=1):
            if set(pair) == set(VERDICTS):
                return f"WRONG ANSWER at check {index}: {pair[0]}"
        if self.ours.failure.startswith("crash"):
            return self.ours.failure
        if not self.ours.failure and len(self.ours.answers) < len(self.expected):
            return f"only {len(self.ours.answers)} of {len(self.expected)} answers"
        return ""

    @property
    def unfinished(self) -> str:
        return self.ours.failure or ("unknown" if "unknown" in self.ours.answers else "")

    @property
    def reference_failed(self) -> bool:
        """It stopped by itself before the end, so that its time says nothing."""
        early = not self.reference.failure and len(self.reference.answers) < len(self.ours.answers)
        return early or self.reference.failure.startswith("crash")

    @property
    def reference_finished(self) -> bool:
        return not (self.reference.failure or self.reference_failed or "unknown" in self.reference.answers)

    @property
    def left_to_reference(self) -> bool:
        return bool(self.unfinished) and self.reference_finished


def time_script(command: list[str], script: Path, limits: Limits, repeat: int, memory: bool = False) -> Timing:
    """The fastest of `repeat` executions, or the first that fails. Decompression is not timed."""
    timings = []
    with uncompressed(script) as file:
        for _ in range(repeat):
            measured = measure([*command, str(file)], limits, memory=memory)
            failure = measured.exceeded
            if not failure and measured.exit_status != 0:
                failure = f"crash with status {measured.exit_status}: {last_line(measured.stdout + measured.stderr)}"
            timings.append(Timing(answers_in(measured.stdout), measured.cpu, measured.megabytes, failure))
            if failure:
                return timings[-1]
    return min(timings, key=lambda timing: timing.cpu)


def reference_timings(command: list[str], scripts: list[Path], limits: Limits, repeat: int, jobs: int,
                      cache: Path) -> list[Timing]:
    """Kept in `cache`, by solver, machine, limits and the script's content."""
    setting = [command, provenance.digest(provenance.locate(command[0])), provenance.machine(), asdict(limits), repeat]
    known = {record["key"]: Timing(**record["timing"]) for record in read_records(cache)}
    cache.parent.mkdir(parents=True, exist_ok=True)

    def timing(script: Path) -> Timing:
        key = json.dumps([*setting, provenance.digest(script)])
        if key not in known:
            known[key] = time_script(command, script, limits, repeat)
            append_record(cache, {"key": key, "timing": asdict(known[key])})
        return known[key]

    return parallel.each(timing, scripts, jobs, command[0])


def outcomes(command: list[str], folder: Path, scripts: list[Path], references: list[Timing], limits: Limits,
             repeat: int, jobs: int) -> list[Outcome]:
    """A script is named by its path in `folder`. Its answers are those in NAME.expected, or else the reference's."""
    provenance.locate(command[0])
    timings = parallel.each(lambda script: time_script(command, script, limits, repeat), scripts, jobs, "trawl")
    found = []
    for script, ours, reference in zip(scripts, timings, references):
        answers = script.with_name(name_of(script.name) + ".expected")
        expected = answers_in(answers.read_text()) if answers.exists() else reference.answers
        found.append(Outcome(name_of(str(script.relative_to(folder.absolute()))), ours, reference, expected))
    return found


def mean_ratio(found: list[Outcome]) -> float:
    return geometric_mean(outcome.ratio for outcome in found)


def print_faults(found: list[Outcome], prefix: str = "") -> int:
    """Returns the exit status."""
    for outcome in found:
        if outcome.fault:
            print(f"{prefix}{outcome.script}: {outcome.fault}")
    return int(any(outcome.fault for outcome in found))


def print_outcomes(found: list[Outcome], shown: int) -> None:
    worst = sorted(found, key=lambda outcome: -outcome.ratio)[:shown]
    print(table(["script, worst first", "checks", "trawl s", "reference s", "ratio", ""],
                [[o.script, len(o.expected), f"{o.ours.cpu:.3f}", f"{o.reference.cpu:.3f}", f"{o.ratio:.3f}",
                  o.unfinished[:30]] for o in worst], "simple"))
    print(f"ratio {mean_ratio(found):.3f} (geometric mean of CPU time over {len(found)} scripts)")
    substantial = [outcome for outcome in found if outcome.reference.cpu >= SUBSTANTIAL_SECONDS]
    if 0 < len(substantial) < len(found):
        print(f"ratio {mean_ratio(substantial):.3f} over the {len(substantial)} that take the reference "
              f"{SUBSTANTIAL_SECONDS} s or more")
    print(f"total {sum(o.ours.cpu for o in found):.2f} s against {sum(o.reference.cpu for o in found):.2f} s, "
          f"longest {max(o.ours.cpu for o in found):.2f} s; {sum(bool(o.fault) for o in found)} faults, "
          f"{sum(bool(o.unfinished) for o in found)} unfinished "
          f"(the reference: {sum(bool(o.reference.failure) for o in found)})")


def print_unfinished(found: list[Outcome]) -> None:
    for outcome in found:
        if outcome.left_to_reference:
            print(f"only the reference finishes {outcome.script}, in {outcome.reference.cpu:.2f} s: "
                  f"{outcome.unfinished}")
        if outcome.reference_failed:
            print(f"the reference fails on {outcome.script}: {outcome.reference.failure or 'too few answers'}")


def folder_table(found: list[Outcome]) -> str:
    """A row for each folder. Only the last column counts the scripts on which the reference fails."""
    def line(folder: str) -> list[object]:
        inside = [outcome for outcome in found if Path(outcome.script).parent.name == folder]
        timed = [outcome for outcome in inside if not outcome.reference_failed]
        ours, theirs = sum(o.ours.cpu for o in timed), sum(o.reference.cpu for o in timed)
        return [folder, len(timed), f"{ours:.2f}", f"{theirs:.2f}", f"{ours / theirs:.3f}" if theirs else "-",
                f"{mean_ratio(timed):.3f}" if timed else "-", sum(o.left_to_reference for o in timed),
                sum(not o.unfinished and not o.reference_finished for o in timed), len(inside) - len(timed)]

    return table(["Folder", "Scripts", "Trawl s", "Reference s", "Ratio of totals", "Geometric mean",
                  "Only the reference finishes", "Only Trawl finishes", "Left out"],
                 map(line, sorted({Path(outcome.script).parent.name for outcome in found})))


def ablation_table(variants: dict[str, list[Outcome]]) -> str:
    """Each variant against the first."""
    base = mean_ratio(next(iter(variants.values())))
    return table(["Variant", "Ratio to the reference", "Slowdown", "Total s", "Unfinished"],
                 [[title, f"{mean_ratio(found):.3f}", f"{mean_ratio(found) / base:.2f}",
                   f"{sum(o.ours.cpu for o in found):.1f}", sum(bool(o.unfinished) for o in found)]
                  for title, found in variants.items()])
