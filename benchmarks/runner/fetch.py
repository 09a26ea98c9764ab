"""Builds a problem set from the competition's repositories and, for the paper's set, the authors' table."""
import gzip
import re
import shutil
import tempfile
from collections.abc import Sequence
from pathlib import Path

from . import authors_table, download, pins, problems, published
from .authors_table import Results
from .base import VERDICTS, UsageError, csv_text, write_atomically
from .pins import Pin, Repository
from .problems import name_of

VERDICT_IN_METADATA = {"true": "sat", "false": "unsat"}


def store(name: str, source: Path, folder: Path) -> Path:
    target = folder / "problems" / f"{name}.smt2.gz"
    target.write_bytes(source.read_bytes() if source.suffix == ".gz" else gzip.compress(source.read_bytes(), mtime=0))
    return target


def known_verdict(pin: Pin | None, from_source: str) -> str:
    return pin.verdict.removeprefix(pins.WITHHELD) if pin and pin.verdict else from_source


def verdict_beside(source: Path) -> str:
    metadata = download.metadata_of(source)
    found = re.search(r"expected_verdict: (\w+)", metadata.read_text()) if metadata.exists() else None
    return VERDICT_IN_METADATA.get(found[1], "") if found else ""


def build_track(listed: list[Pin], found: dict[str, Path], folder: Path) -> None:
    lines = [[store(pin.name, found[pin.name], folder).name, pin.source, pin.family,
              known_verdict(pin, verdict_beside(found[pin.name]))] for pin in listed]
    write_atomically(folder / problems.TRACK_INDEX, csv_text([["file", "source", "family", "verdict"], *lines]))


def family_of(path: Path) -> str:
    """The problems of 2023 name their origin in a first comment; those of 2024 do not."""
    origin = re.match(r"; \./prepared/([^/]+)/", problems.first_line(path))
    return origin[1] if origin else "comp24"


def published_line(path: Path, results: Results, pin: Pin | None) -> list[str]:
    verdicts = {answer for answer, _ in results.values() if answer in VERDICTS}
    trl_answer, trl_seconds = results.get("LoAT TRL", ("", ""))
    return [path.name, family_of(path), str(len(problems.read_bytes(path))),
            known_verdict(pin, verdicts.pop() if len(verdicts) == 1 else ""),
            *(seconds if answer in VERDICTS else "" for answer, seconds in results.values()),
            trl_seconds if trl_answer == "unknown" and float(trl_seconds) < published.SECONDS else ""]


def from_other_repositories(urls: Sequence[str], names: set[str], listed: dict[str, Pin], folder: Path,
                            work: Path) -> dict[str, Path]:
    """Takes what their newest commits have under these names, and only warns of what is not as listed."""
    stored = {}
    for index, url in enumerate(urls):
        for path in download.checkout(Repository(url), work / str(index), [f"{n}.smt2*" for n in names]).rglob("*"):
            if (name := name_of(path.name)) not in names or not path.is_file():
                continue
            if name in listed and (mismatch := listed[name].mismatch(path)):
                print(f"warning: {mismatch}")
            stored[name] = store(name, path, folder) if name in listed else Path(shutil.copy(path, folder / "problems"))
    if not stored:
        raise UsageError(f"none of the table's problems is in {', '.join(urls)}")
    if missing := names - stored.keys():
        print(f"warning: {len(missing)} of the table's {len(names)} problems were not found, such as {min(missing)}")
    return stored


def build_paper_set(listed: list[Pin], folder: Path, work: Path, table_url: str | None, urls: Sequence[str]) -> None:
    source = Repository(table_url) if table_url else pins.repository("table")
    html = download.checkout(source, work / "table", ["/" + authors_table.PATH]) / authors_table.PATH
    if not html.exists():
        raise UsageError(f"{source.url} has no {authors_table.PATH}")
    table, by_name = authors_table.parse(html.read_text()), {pin.name: pin for pin in listed}
    large = {pin.name for pin in pins.of_track(pins.PAPER_IN_FULL)} - {pin.name for pin in pins.of_track(pins.PAPER)}
    if urls:
        stored = from_other_repositories(urls, table.keys() - (large - by_name.keys()), by_name, folder, work)
    else:
        stored = {name: store(name, path, folder) for name, path in download.verified(listed, work).items()}
    lines = [published_line(stored[name], table[name], by_name.get(name)) for name in table if name in stored]
    quick = sorted((family, verdict, file) for file, family, _, verdict, *_ in lines if name_of(file) not in large)
    (folder / "quick.txt").write_text("".join(sorted(file + "\n" for _, _, file in quick[1::4])))
    headers = [*published.ABOUT_THE_PROBLEM, *next(iter(table.values())), published.GAVE_UP]
    write_atomically(folder / problems.PAPER_INDEX, csv_text([headers, *lines]))


def fetch(folder: Path, track: str | None, table_url: str | None, problem_urls: Sequence[str]) -> None:
    """Writes the set's index last. A folder that has one is left alone."""
    if problems.index_rows(folder):
        print(f"using the problems in {folder}")
        track = track or (folder.name if folder.name in pins.tracks() else None)
        if track and not problem_urls:
            names, wanted = {p.name for p in problems.load(folder)}, {pin.name for pin in pins.of_track(track)}
            if names != wanted:
                print(f"warning: it lacks {len(wanted - names)} problems of the set {track} and has "
                      f"{len(names - wanted)} others; remove the folder to fetch that set")
        return
    listed, of_paper = pins.of_track(track or pins.PAPER), track in (None, pins.PAPER, pins.PAPER_IN_FULL)
    if not of_paper and (table_url or problem_urls):
        raise UsageError("--table-url and --problems-url are for the paper's set only")
    (folder / "problems").mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=folder) as work:
        if of_paper:
            build_paper_set(listed, folder, Path(work), table_url, problem_urls)
        else:
            build_track(listed, download.verified(listed, Path(work)), folder)
    print(f"{len(problems.index_rows(folder))} problems are in {folder}")
