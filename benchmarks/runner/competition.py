"""The whole tracks of CHC-COMP 2025, as the .set and .yml files of its repository define them."""
import tempfile
from pathlib import Path

from . import download, fetch, pins, problems
from .base import UsageError
from .pins import Pin

REPOSITORY = "comp25"


def pin_of(task: str) -> Pin:
    """`task` is the path of a .yml file. File names repeat, so a problem is named for its whole path."""
    path = Path(task)
    name = "--".join(path.with_suffix("").parts)
    return Pin(name, REPOSITORY, str(path.with_suffix(".smt2")), blob="", family=str(path.parent), verdict="")


def listed_in(track: str, work: Path) -> list[Pin]:
    repository, file = pins.repository(REPOSITORY), f"{track}.set"
    listing = download.checkout(repository, work, [f"/{file}"]) / file
    lines = [line.strip() for line in listing.read_text().splitlines()] if listing.exists() else []
    if not (tasks := sorted({line for line in lines if line and not line.startswith("#")})):
        raise UsageError(f"{repository.url} lists no problems in {file}")
    return [pin_of(task) for task in tasks]


def fetch_track(folder: Path, track: str) -> None:
    """Writes the set's index last. A folder that has one is left alone."""
    if problems.index_rows(folder):
        return
    (folder / "problems").mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=folder) as work:
        listed = listed_in(track, Path(work, "list"))
        # Git tries every pattern on every path, so folders are much faster than thousands of files.
        patterns = sorted({str(Path("/", pin.family, "*")) for pin in listed})
        files = download.checkout(pins.repository(REPOSITORY), Path(work, "files"), patterns)
        if missing := [pin.source for pin in listed if not (files / pin.source).is_file()]:
            raise UsageError(f"{len(missing)} of the {len(listed)} problems of {track} are missing: {missing[0]}")
        fetch.build_track(listed, {pin.name: files / pin.source for pin in listed}, folder)
    print(f"{len(listed)} problems are in {folder}")
