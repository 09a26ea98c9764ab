"""Results on disk. A run is a folder with run.json and rows*.jsonl; rows are appended as they come."""
import json
import os
import threading
from dataclasses import asdict, dataclass, field, replace
from pathlib import Path
from typing import Any

from .base import VERDICTS, UsageError, write_atomically
from .pins import TRACK_NAMES
from .problems import withheld

FORMAT = 2
# Format 1 lacks only the tick limit, whose default says that there is none.
READABLE_FORMATS = (1, FORMAT)
TICKS_PER_SECOND = 50_000_000
TICK_LIMIT = "tick limit"
_appending = threading.Lock()


@dataclass(frozen=True)
class Row:
    problem: str
    path: str
    family: str
    expected: str
    answer: str  # "sat", "unsat" or "unknown", even if it came too late
    status: str  # "solved", "unknown", "timeout", "memout" or "crash"
    wall: float
    cpu: float = 0
    megabytes: float = 0
    exit_status: int = 0
    message: str = ""
    winner: str = ""
    machine: str = ""
    statistics: dict[str, Any] = field(default_factory=dict)
    confirmed: bool = False  # a checker accepts the witness; kept in checks.jsonl, not with the row

    @property
    def counts(self) -> dict[str, int]:
        return dict(self.statistics.get("counts", {}))

    @property
    def notes(self) -> dict[str, str]:
        return dict(self.statistics.get("notes", {}))

    @property
    def ticks(self) -> int:
        return self.counts.get("total.ticks", 0)

    @property
    def out_of_ticks(self) -> bool:
        return self.status == "timeout" and TICK_LIMIT in self.message

    @property
    def cut_short(self) -> bool:
        """Ended by the clock or by memory, so that another machine may get further."""
        stopped = self.status in ("timeout", "memout") or "memory limit" in self.message
        return stopped and self.answer not in VERDICTS and not self.out_of_ticks

    @property
    def against_verdict(self) -> bool:
        return {self.answer, self.expected} == set(VERDICTS)

    @property
    def wrong(self) -> bool:
        """A confirmed witness outranks the known verdict."""
        return self.against_verdict and not self.confirmed

    @property
    def solved(self) -> bool:
        return self.status == "solved" and not self.wrong


@dataclass(frozen=True)
class Setup:
    """All that must agree for rows to belong to one run."""

    name: str
    command: list[str]
    program_digest: str
    seconds: float
    megabytes: int
    cores: int
    data: str
    ticks: int = 0  # 0: no limit

    @property
    def nominal_seconds(self) -> float:
        """The time to allow a peer that is compared with this run."""
        return min(self.seconds, self.ticks / TICKS_PER_SECOND) if self.ticks else self.seconds

    @property
    def limit(self) -> str:
        return f"{self.ticks:,} ticks (at most {self.seconds:g} s)" if self.ticks else f"{self.seconds:g} s"


@dataclass
class Run:
    folder: Path
    setup: Setup
    commit: str
    started: str
    rows: dict[str, Row] = field(default_factory=dict)

    @property
    def name(self) -> str:
        return self.setup.name

    @property
    def cadical(self) -> str:
        return next((row.notes["cadical"] for row in self.rows.values() if "cadical" in row.notes), "")

    def solved(self) -> dict[str, Row]:
        return {name: row for name, row in self.rows.items() if row.solved}

    def witness_path(self, problem: str) -> Path:
        return self.folder / "witnesses" / f"{problem}.txt"

    @property
    def checks_path(self) -> Path:
        return self.folder / "checks.jsonl"

    def mark_confirmed(self) -> None:
        for check in read_records(self.checks_path):
            if (name := check["problem"]) in self.rows:
                self.rows[name] = replace(self.rows[name], confirmed=check["result"] == "valid")

    def save_header(self) -> None:
        self.folder.mkdir(parents=True, exist_ok=True)
        header = {"format": FORMAT, "setup": asdict(self.setup), "commit": self.commit, "started": self.started}
        write_atomically(self.folder / "run.json", json.dumps(header, indent=2) + "\n")

    def add(self, row: Row, file: str = "rows.jsonl") -> None:
        """Each process that adds rows at the same time needs a `file` of its own."""
        append_record(self.folder / file, {key: value for key, value in asdict(row).items() if key != "confirmed"})
        self.rows[row.problem] = row


def append_record(path: Path, record: dict[str, Any]) -> None:
    with _appending, path.open("a+b") as stream:
        # A writer that was killed may have left half a line.
        size = stream.tell()
        torn = size > 0 and os.pread(stream.fileno(), 1, size - 1) != b"\n"
        stream.write(b"\n" * torn + json.dumps(record).encode() + b"\n")


def read_records(path: Path) -> list[dict[str, Any]]:
    records = []
    for line in path.read_text().splitlines() if path.exists() else []:
        try:
            records.append(json.loads(line))
        except json.JSONDecodeError:
            continue  # half a line: its problem is run again
    return records


def load_run(folder: Path) -> Run:
    header = json.loads((folder / "run.json").read_text())
    if header.get("format") not in READABLE_FORMATS:
        raise UsageError(f"{folder} has results of format {header.get('format')}; this runner reads 1 to {FORMAT}")
    rows = [Row(**record) for path in sorted(folder.glob("rows*.jsonl")) for record in read_records(path)]
    by_name = {row.problem: row for row in sorted(rows, key=lambda row: row.problem)}
    run = Run(folder, Setup(**header["setup"]), header["commit"], header["started"], by_name)
    # A row keeps the verdict of its day, which may have been withheld since.
    for name in withheld(Path(run.setup.data)) & by_name.keys():
        run.rows[name] = replace(run.rows[name], expected="")
    run.mark_confirmed()
    return run


def load_runs(folders: list[Path]) -> list[Run]:
    """Each folder is a run, holds runs, or holds them by track."""
    runs = []
    for folder in folders:
        headers = list(folder.glob("run.json")) or sorted(folder.glob("*/run.json")) or [
            header for header in sorted(folder.glob("*/*/run.json")) if header.parts[-3] in TRACK_NAMES]
        if not headers:
            raise UsageError(f"no results in {folder}")
        runs += sorted((load_run(header.parent) for header in headers), key=lambda run: run.started)
    return runs
