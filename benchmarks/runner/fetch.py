"""Builds the paper's problem set from the competition's repositories and the authors' table."""
import csv
import io
import re
import shutil
import subprocess
import tempfile
from pathlib import Path

from bs4 import BeautifulSoup

from .base import VERDICTS, UsageError, write_atomically
from .problems import first_line, name_of
from .published import ABOUT_THE_PROBLEM

TABLE_URL = "https://github.com/LoAT-developers/trl-eval.git"
TABLE_PATH = "docs/table.html"
PROBLEM_URLS = [f"https://github.com/chc-comp/chc-comp{year}-benchmarks.git" for year in (23, 24)]
NAME_IN_PAPER = {"Golem STPA": "Golem TPA"}

# For each problem, the answer and the seconds of each configuration.
Table = dict[str, dict[str, tuple[str, str]]]


def clone(url: str, folder: Path, patterns: list[str]) -> None:
    """Checks out, and where the server allows it downloads, only the files that match."""
    steps = [["clone", "--quiet", "--depth=1", "--filter=blob:none", "--no-checkout", "--", url, str(folder)],
             ["-C", str(folder), "sparse-checkout", "set", "--no-cone", "--stdin"],
             ["-C", str(folder), "checkout", "--quiet"]]
    print(f"fetching {url}")
    for step in steps:
        finished = subprocess.run(["git", *step], input="\n".join(patterns), capture_output=True, text=True)
        if finished.returncode != 0:
            raise UsageError(f"cannot fetch {url}: {finished.stderr.strip()}")


def parse_table(html: str) -> Table:
    rows = [[cell.get_text() for cell in row(["th", "td"])] for row in BeautifulSoup(html, "html.parser")("tr")]
    if len(rows) < 2 or not all(len(row) == len(rows[0]) > 2 for row in rows):
        raise UsageError(f"{TABLE_PATH} is not a table of results and times")
    peers = [title.removeprefix("result ") for title in rows[0][1::2]]
    peers = [NAME_IN_PAPER.get(peer, peer) for peer in peers]
    return {name_of(row[0]): dict(zip(peers, zip(row[1::2], row[2::2]))) for row in rows[1:]}


def family_of(path: Path) -> str:
    """The problems of 2023 name their origin in a first comment; those of 2024 do not."""
    origin = re.match(r"; \./prepared/([^/]+)/", first_line(path))
    return origin[1] if origin else "comp24"


def published_line(path: Path, results: dict[str, tuple[str, str]]) -> list[str]:
    verdicts = {answer for answer, _ in results.values() if answer in VERDICTS}
    return [path.name, family_of(path), str(path.stat().st_size), verdicts.pop() if len(verdicts) == 1 else "",
            *(seconds if answer in VERDICTS else "" for answer, seconds in results.values())]


def fetch(folder: Path, table_url: str, problem_urls: list[str]) -> None:
    """Writes problems/, quick.txt and, last, published.csv. A folder that has the latter is left alone."""
    if (folder / "published.csv").exists():
        print(f"using the problems in {folder}")
        return
    (folder / "problems").mkdir(parents=True, exist_ok=True)
    found: dict[str, Path] = {}
    with tempfile.TemporaryDirectory(dir=folder) as work:
        clone(table_url, Path(work, "table"), ["/" + TABLE_PATH])
        if not Path(work, "table", TABLE_PATH).exists():
            raise UsageError(f"{table_url} has no {TABLE_PATH}")
        table = parse_table(Path(work, "table", TABLE_PATH).read_text())
        for index, url in enumerate(problem_urls):
            clone(url, Path(work, str(index)), [f"{name}.smt2*" for name in table])
            for path in Path(work, str(index)).rglob("*.smt2*"):
                if name_of(path.name) in table:
                    found[name_of(path.name)] = Path(shutil.copy(path, folder / "problems"))
    if not found:
        raise UsageError(f"none of the table's problems is in {', '.join(problem_urls)}")
    if missing := table.keys() - found.keys():
        print(f"warning: {len(missing)} of the table's {len(table)} problems were not found, such as {min(missing)}")
    lines = [published_line(found[name], results) for name, results in table.items() if name in found]
    quick = sorted(lines, key=lambda line: (line[1], line[3], line[0]))[1::4]
    (folder / "quick.txt").write_text("".join(sorted(line[0] + "\n" for line in quick)))
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows([[*ABOUT_THE_PROBLEM, *next(iter(table.values()))], *lines])
    write_atomically(folder / "published.csv", text.getvalue())
    print(f"{len(lines)} problems are in {folder}")
