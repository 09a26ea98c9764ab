"""The suites of problems that are not Horn clauses: each pinned set, its peers, and the score of a run."""
import dataclasses
import gzip
import json
import tempfile
from collections import Counter
from dataclasses import dataclass
from pathlib import Path

from . import download, pins
from .base import FETCHED, last_line, read_csv, table
from .pins import Pin
from .process import Limits, measure

PIN_FIELDS = [field.name for field in dataclasses.fields(Pin)]


@dataclass(frozen=True)
class Suite:
    name: str  # of its folders: in the sets, the data and the results
    listing: str
    suffix: str
    answers: tuple[str, str]
    undecided: str


TERMINATION = Suite("termination", "its.csv", ".ari", ("YES", "NO"), "MAYBE")
VMT = Suite("vmt", "invariants.csv", ".vmt", ("safe", "unsafe"), "unknown")  # each problem has one property


@dataclass(frozen=True)
class Listed:
    suite: Suite
    pin: Pin
    peers: dict[str, float | None]  # each one's seconds, if it answered

    def path(self, folder: Path) -> Path:
        return folder / "problems" / f"{self.pin.name}{self.suite.suffix}.gz"


@dataclass(frozen=True)
class Result:
    problem: str
    answer: str  # one of the suite's words, or what went wrong
    cpu: float
    ticks: int
    winner: str
    fault: str  # an internal error that Trawl reported, or its crash
    check: str = ""  # "valid", "invalid: WHY", "undecided", or empty without a checker


def listed(suite: Suite) -> list[Listed]:
    return [Listed(suite, Pin(*(line[name] for name in PIN_FIELDS)),
                   {peer: float(time) if time else None for peer, time in line.items() if peer not in PIN_FIELDS})
            for line in read_csv(pins.SETS / suite.name / suite.listing)]


def default_folder(suite: Suite) -> Path:
    return FETCHED / suite.name


def fetch(problems: list[Listed], folder: Path) -> None:
    """Downloads those that the folder lacks."""
    if not (missing := [problem for problem in problems if not problem.path(folder).exists()]):
        return
    (folder / "problems").mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=folder) as work:
        found = download.verified([problem.pin for problem in missing], Path(work))
        for problem in missing:
            packed = Path(work, "packed")
            packed.write_bytes(gzip.compress(found[problem.pin.name].read_bytes(), mtime=0))
            packed.replace(problem.path(folder))


def solve(command: list[str], problem: Listed, path: Path, limits: Limits, output: Path) -> Result:
    """`command` must print its statistics as JSON. What it answers is kept in `output`."""
    measured = measure([*command, str(path)], limits, memory=False)
    output.write_text(measured.stdout)
    reports = [json.loads(line) for line in measured.stderr.splitlines() if line.startswith("{") and line.endswith("}")]
    counts, notes = (reports[-1].get(part, {}) if reports else {} for part in ("counts", "notes"))
    answer, fault = measured.exceeded or measured.stdout.partition("\n")[0], notes.get("fault", "")
    words = (*problem.suite.answers, problem.suite.undecided)
    if not measured.exceeded and (measured.exit_status != 0 or answer not in words):
        answer, fault = "crash", f"status {measured.exit_status}: {last_line(measured.stderr + measured.stdout)}"
    return Result(problem.pin.name, answer, measured.cpu, counts.get("total.ticks", 0), notes.get("winner", ""), fault)


def checked(result: Result, checker: list[str], path: Path, limits: Limits, output: Path) -> Result:
    """The checker's interface is that of `witnesses`."""
    measured = measure([*checker, str(path)], limits, stdin=output, memory=False)
    verdicts = {0: "valid", 1: f"invalid: {last_line(measured.stdout + measured.stderr).removeprefix('invalid: ')}"}
    return dataclasses.replace(result, check=verdicts.get(measured.exit_status, "undecided"))


def is_wrong(problem: Listed, result: Result) -> bool:
    """A confirmed proof outranks the listed verdict."""
    contradicts = {result.answer, problem.pin.verdict} == set(problem.suite.answers)
    return result.check.startswith("invalid") or (contradicts and result.check != "valid")


def faults(problems: list[Listed], results: dict[str, Result]) -> list[str]:
    found = []
    for problem in problems:
        result = results[problem.pin.name]
        if is_wrong(problem, result):
            found.append(f"{result.problem}: WRONG ANSWER {result.answer} {result.check}".rstrip())
        elif result.fault:
            found.append(f"{result.problem}: {result.fault}")
    return found


def score(suite: Suite, problems: list[Listed], results: dict[str, Result], seconds: float) -> str:
    """Trawl beside the recorded peers, whose times are cut at the same limit."""
    def line(name: str, answers: list[str]) -> list[object]:
        return [name, *(answers.count(answer) for answer in suite.answers), len(answers)]

    def answered_by(peers: list[str]) -> list[str]:
        return [problem.pin.verdict for problem in problems
                if any(time is not None and time <= seconds for time in map(problem.peers.get, peers))]

    peers = list(problems[0].peers)
    ours = [results[problem.pin.name] for problem in problems]
    right = [result for problem, result in zip(problems, ours)
             if result.answer in suite.answers and not is_wrong(problem, result)]
    text = table([f"Of {len(problems)}, in {seconds:g} s", *suite.answers, "All"],
                 [line("Trawl", [result.answer for result in right]),
                  *(line(f"{peer} (recorded)", answered_by([peer])) for peer in peers),
                  line("Any of the recorded", answered_by(peers))])
    winners = Counter(result.winner for result in right if result.winner)
    text += f"\n\n{sum(result.cpu for result in ours):.1f} CPU seconds"
    text += "".join(f"; {name} {count}" for name, count in winners.most_common())
    if checks := Counter(result.check.partition(":")[0] for result in ours if result.check):
        text += f"\nproofs: {checks['valid']} confirmed, {checks['undecided']} undecided, {checks['invalid']} rejected"
    return text
