"""What every module needs: the project's folders, the error that users see, and text in and out."""
import csv
import io
import re
from collections.abc import Iterable, Sequence
from pathlib import Path

from tabulate import tabulate

ROOT = Path(__file__).resolve().parents[2]
RESULTS = ROOT / "results"
FETCHED = ROOT / "benchmarks" / "data"
VERDICTS = ("sat", "unsat")


class UsageError(Exception):
    """A mistake that the user can mend. It is printed without a traceback."""


def table(headers: Sequence[str], rows: Iterable[Sequence[object]], style: str = "pipe") -> str:
    """The first column is a name and the others are figures. The default style is Markdown."""
    cells = [[str(cell) for cell in row] for row in rows]
    align = ["left"] + ["right"] * (len(headers) - 1) if cells else None
    return str(tabulate(cells, headers, tablefmt=style, colalign=align, disable_numparse=bool(cells)))


def last_line(text: str) -> str:
    return text.strip().rpartition("\n")[2][:300]


def answers_in(text: str) -> list[str]:
    return re.findall(r"^(sat|unsat|unknown)\s*$", text, re.MULTILINE)


def read_csv(path: Path) -> list[dict[str, str]]:
    return list(csv.DictReader(path.read_text().splitlines())) if path.exists() else []


def csv_text(lines: Iterable[Sequence[object]]) -> str:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(lines)
    return text.getvalue()


def write_atomically(path: Path, text: str) -> None:
    partial = path.with_name(path.name + ".partial")
    partial.write_text(text)
    partial.replace(path)
