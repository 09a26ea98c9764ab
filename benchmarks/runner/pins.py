"""The committed lists that say which files, of which commits, make up each problem set."""
import hashlib
import tomllib
from dataclasses import dataclass
from pathlib import Path

from .base import ROOT, UsageError, read_csv

SETS = ROOT / "benchmarks" / "sets"
DISPUTED = ROOT / "benchmarks" / "disputed.csv"
PAPER = "chc"
PAPER_IN_FULL = "chc-full"
WITHHELD = "none"
# Each sample, with the track of CHC-COMP 2025 that it stands for.
WHOLE_TRACKS = {PAPER: "LIA-Lin", "linear-hard": "LIA-Lin", "nonlinear": "LIA", "records": "ADT-LIA-Arrays",
                "arrays": "LIA-Arrays", "arrays-linear": "LIA-Lin-Arrays", "reals": "LRA-Lin", "bitvectors": "BV",
                "datatypes": "ADT-LIA"}
TRACK_NAMES = {*WHOLE_TRACKS, *WHOLE_TRACKS.values()}


@dataclass(frozen=True)
class Repository:
    url: str
    commit: str = "HEAD"


@dataclass(frozen=True)
class Pin:
    """See sets/repositories.toml."""

    name: str
    repository: str
    source: str
    blob: str
    family: str
    verdict: str

    def mismatch(self, path: Path) -> str:
        """Empty if `path` has the listed content."""
        if not path.is_file():
            return f"{self.name} is missing: {self.repository} has no {self.source}"
        content = path.read_bytes()
        blob = hashlib.sha1(b"blob %d\0" % len(content) + content).hexdigest()
        return "" if blob == self.blob else f"{self.name} differs: its hash is {blob}, but the list has {self.blob}"


def repository(name: str) -> Repository:
    return Repository(**tomllib.loads((SETS / "repositories.toml").read_text())[name])


def tracks() -> list[str]:
    return sorted(path.stem for path in SETS.glob("*.csv"))


def of_track(track: str) -> list[Pin]:
    if track not in tracks():
        raise UsageError(f"no track {track!r}; there are: {', '.join(tracks())}")
    listed = [Pin(**line) for line in read_csv(SETS / f"{track}.csv")]
    return of_track(PAPER) + listed if track == PAPER_IN_FULL else listed


def withheld_sources() -> set[str]:
    return {*(pin.source for track in tracks() for pin in of_track(track) if pin.verdict == WITHHELD),
            *(line["source"] for line in read_csv(DISPUTED))}
