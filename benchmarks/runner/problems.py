"""Problem sets: a folder with problems/ and published.csv or index.csv, or any folder of .smt2 files."""
import contextlib
import gzip
import os
import re
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from . import pins
from .base import FETCHED, UsageError, read_csv

PAPER_INDEX = "published.csv"
TRACK_INDEX = "index.csv"
SCRIPT_PATTERNS = ("*.smt2", "*.smt2.gz")


@dataclass(frozen=True)
class Problem:
    name: str
    path: str
    family: str
    expected: str  # "sat", "unsat", or empty


def default_folder(track: str | None) -> Path:
    if not track and "TRAWL_BENCH_DATA" in os.environ:
        return Path(os.environ["TRAWL_BENCH_DATA"])
    return FETCHED / (track or pins.PAPER)


def name_of(file: str) -> str:
    return file.removesuffix(".gz").removesuffix(".smt2")


def read_bytes(path: Path) -> bytes:
    return gzip.decompress(path.read_bytes()) if path.suffix == ".gz" else path.read_bytes()


def first_line(path: Path) -> str:
    with gzip.open(path) if path.suffix == ".gz" else path.open("rb") as stream:
        return bytes(stream.readline(1000)).decode(errors="replace")


@contextlib.contextmanager
def uncompressed(path: Path) -> Iterator[Path]:
    with tempfile.NamedTemporaryFile(prefix="trawl-bench-", suffix=".smt2") as copy:
        copy.write(read_bytes(path))
        copy.flush()
        yield Path(copy.name)


def has_scripts(folder: Path) -> bool:
    return any(any(folder.glob(pattern)) for pattern in SCRIPT_PATTERNS)


def scripts_in(folder: Path) -> list[Path]:
    found = sorted(path.absolute() for pattern in SCRIPT_PATTERNS for path in folder.glob(pattern))
    if not found:
        raise UsageError(f"no .smt2 files in {folder}")
    return found


def index_rows(folder: Path) -> list[dict[str, str]]:
    rows = read_csv(folder / PAPER_INDEX) or read_csv(folder / TRACK_INDEX)
    return rows if rows and {"file", "family", "verdict"} <= rows[0].keys() else []


def withheld(folder: Path) -> set[str]:
    """The problems whose verdict the committed lists withhold, whatever the folder's index says."""
    sources = pins.withheld_sources()
    return {name_of(row["file"]) for row in index_rows(folder) if row.get("source") in sources}


def load(folder: Path) -> list[Problem]:
    if not folder.is_dir():
        option = f" --track {folder.name}" if folder.name in pins.tracks() and folder.name != pins.PAPER else ""
        raise UsageError(f"no problems in {folder}: run './dev bench fetch{option}', or name a folder with --data")
    if rows := index_rows(folder):
        files, doubted = folder.resolve() / "problems", withheld(folder)
        return [Problem(name, str(files / row["file"]), row["family"], "" if name in doubted else row["verdict"])
                for row in rows for name in [name_of(row["file"])]]
    problems = []
    for path in scripts_in(folder):
        expected = re.fullmatch(r"; expect: (sat|unsat)\s*", first_line(path))
        problems.append(Problem(name_of(path.name), str(path), folder.resolve().name, expected[1] if expected else ""))
    return problems


def listed(problems: list[Problem], folder: Path, listing: str) -> list[Problem]:
    """`listing` is a file with a problem a line, or NAME for NAME.txt in the set's folder."""
    path = Path(listing) if Path(listing).is_file() else folder / (listing.removesuffix(".txt") + ".txt")
    if not path.is_file():
        raise UsageError(f"no list of problems: neither {listing} nor {path}")
    names = {name_of(line.strip()) for line in path.read_text().splitlines() if line.strip()}
    if missing := names - {problem.name for problem in problems}:
        raise UsageError(f"{path} names {min(missing)}, which is not in {folder}")
    return [problem for problem in problems if problem.name in names]


def spread(problems: list[Problem], size: int | None) -> list[Problem]:
    """A sample at even steps through the families and verdicts; without a `size`, all."""
    if size is None or size >= len(problems):
        return problems
    ordered = sorted(problems, key=lambda problem: (problem.family, problem.expected, problem.name))
    return [ordered[(2 * step + 1) * len(ordered) // (2 * size)] for step in range(size)]
