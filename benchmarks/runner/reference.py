"""Our own answer and ticks for each problem, and whether another run is identical to them."""
import csv
from dataclasses import dataclass
from pathlib import Path

from . import pins
from .base import ROOT, UsageError, csv_text, write_atomically
from .execute import folder_name
from .results import Row, Run

FOLDER = ROOT / "benchmarks" / "reference"
FORMAT = "1"
SHOWN_DIFFERENCES = 5
OUT_OF_TICKS = "timeout"
CUT_SHORT = "stopped"


@dataclass(frozen=True)
class Outcome:
    answer: str  # a verdict, "unknown", "crash", OUT_OF_TICKS or CUT_SHORT
    ticks: int

    @property
    def finished(self) -> bool:
        return self.answer not in (OUT_OF_TICKS, CUT_SHORT)

    def __str__(self) -> str:
        return f"{self.answer} after {self.ticks:,} ticks"


def outcome_of(row: Row) -> Outcome:
    if row.status == "crash":
        return Outcome("crash", row.ticks)
    if row.cut_short or row.exit_status != 0:
        return Outcome(CUT_SHORT, row.ticks)
    return Outcome(OUT_OF_TICKS if row.out_of_ticks else row.answer, row.ticks)


def conditions_of(run: Run) -> dict[str, str]:
    """What changes the ticks of one and the same source code."""
    return {"CaDiCaL": run.cadical or "unknown", "witness": "yes" if "--witness" in run.setup.command else "no",
            "cores": str(run.setup.cores)}


def path_for(run: Run, folder: Path) -> Path:
    track = Path(run.setup.data).name
    apart = track in pins.TRACK_NAMES and track != pins.PAPER
    return (folder / track if apart else folder) / f"{folder_name(run.name)}.csv"


def record(run: Run, folder: Path) -> None:
    header = {"format": FORMAT, "ticks": run.setup.ticks, **conditions_of(run), "commit": run.commit}
    outcomes = {name: outcome_of(row) for name, row in sorted(run.rows.items())}
    lines = [[name, found.answer, 0 if found.answer == CUT_SHORT else found.ticks] for name, found in outcomes.items()]
    path = path_for(run, folder)
    path.parent.mkdir(parents=True, exist_ok=True)
    write_atomically(path, "".join(f"# {key}: {value}\n" for key, value in header.items())
                     + csv_text([["problem", "answer", "ticks"], *lines]))
    print(f"{run.name}: {len(lines)} results are in {path}")
    if stopped := [name for name, found in outcomes.items() if found.answer == CUT_SHORT]:
        print(f"warning: stopped by time or memory, and so never compared: {' '.join(stopped)}")


def load(path: Path) -> tuple[dict[str, str], dict[str, Outcome]]:
    lines = path.read_text().splitlines()
    header = {key: value for line in lines if line.startswith("# ") for key, _, value in [line[2:].partition(": ")]}
    try:
        if header["format"] != FORMAT or int(header["ticks"]) <= 0:
            raise ValueError
        return header, {line["problem"]: Outcome(line["answer"], int(line["ticks"]))
                        for line in csv.DictReader(line for line in lines if not line.startswith("# "))}
    except (KeyError, TypeError, ValueError) as error:
        raise UsageError(f"{path} is not a file of reference results in format {FORMAT}") from error


def comparable(ours: Outcome, theirs: Outcome, same_limit: bool) -> bool:
    """A run that a limit ended says something only if it passed the point where the other one finished."""
    if ours.answer == CUT_SHORT:
        return False
    if theirs.answer == "crash" or (ours.finished and theirs.finished) or (same_limit and theirs.answer != CUT_SHORT):
        return True
    return (ours.finished and theirs.ticks > ours.ticks) or (theirs.finished and ours.ticks > theirs.ticks)


def print_comparison(run: Run, folder: Path) -> None:
    if not (path := path_for(run, folder)).exists():
        print(f"{run.name}: no reference results")
        return
    header, ours = load(path)
    theirs = {name: outcome_of(row) for name, row in run.rows.items()}
    same_limit = run.setup.ticks == int(header["ticks"])
    compared = [name for name in theirs if name in ours and comparable(ours[name], theirs[name], same_limit)]
    different = [name for name in compared if ours[name] != theirs[name]]
    print(f"{run.name}: identical to the reference on {len(compared) - len(different)} of {len(compared)} problems")
    for name in different[:SHOWN_DIFFERENCES]:
        print(f"  {name}: {theirs[name]}, but the reference has {ours[name]}")
    if len(different) > SHOWN_DIFFERENCES:
        print(f"  and {len(different) - SHOWN_DIFFERENCES} more")
    if absent := theirs.keys() - ours.keys():
        print(f"  {len(absent)} more are not in the reference")
    if left := len(theirs) - len(absent) - len(compared):
        advice = "" if same_limit else f"; --ticks {header['ticks']} is the reference's limit"
        print(f"  {left} more cannot be compared, since a limit ended one of the runs{advice}")
    for key, value in conditions_of(run).items():
        if different and value != header.get(key):
            print(f"  hint: this changes the ticks: {key} is {value} here and {header.get(key)} in the reference")
