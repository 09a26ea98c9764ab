"""Writes the report: one self-contained page, with CSV, LaTeX, Markdown and the cactus plot beside it."""
import base64
import csv
from collections.abc import Iterable, Sequence
from pathlib import Path

import jinja2

from . import plots, published
from .base import table
from .faults import faults_in, settled_in
from .results import Run
from .standings import Entry, Standings, standings_of
from .summary import counted
from .witnesses import load_checks

ROW_FIELDS = ("problem", "family", "expected", "answer", "status", "wall", "cpu", "megabytes", "winner", "message",
              "ticks")


def write_csv(path: Path, headers: Sequence[str], lines: Iterable[Sequence[object]]) -> None:
    def as_text(cell: object) -> object:
        """A spreadsheet would take such a name for a formula."""
        risky = isinstance(cell, str) and len(cell) > 1 and cell[0] in "=+-@\t\r"
        return f"'{cell}" if risky else cell

    with path.open("w", newline="") as stream:
        csv.writer(stream).writerows([as_text(cell) for cell in line] for line in [headers, *lines])


def embedded(svg: bytes) -> str:
    return "data:image/svg+xml;base64," + base64.b64encode(svg).decode()


def default_pairs(standings: Standings) -> list[tuple[Entry, Entry]]:
    """The first run against each other one, and against the best two published configurations."""
    first, *others = [entry for entry in standings.entries if entry.measured]
    return [(other, first) for other in others + [entry for entry in standings.ranking() if not entry.measured][:2]]


def write(runs: list[Run], out: Path, scatters: Sequence[Sequence[str]] = ()) -> None:
    standings = standings_of(runs)
    pairs = [(standings.entry(x), standings.entry(y)) for x, y in scatters] or default_pairs(standings)
    main_table, family_table, cactus = standings.main_table(), standings.family_table(), plots.cactus(standings)
    out.mkdir(parents=True, exist_ok=True)
    (out / "cactus.svg").write_bytes(cactus)
    (out / "table.tex").write_text(table(*main_table, style="latex") + "\n")
    (out / "table.md").write_text(f"{table(*main_table)}\n\n{table(*family_table)}\n")
    write_csv(out / "table.csv", *main_table)
    write_csv(out / "results.csv", ["configuration", *ROW_FIELDS],
              ([run.name, *(getattr(row, key) for key in ROW_FIELDS)] for run in runs for row in run.rows.values()))
    environment = jinja2.Environment(loader=jinja2.FileSystemLoader(Path(__file__).parent), autoescape=True,
                                     undefined=jinja2.StrictUndefined, trim_blocks=True, lstrip_blocks=True)
    (out / "index.html").write_text(environment.get_template("report.html").render(
        standings=standings, main_table=main_table, family_table=family_table, faults=faults_in(runs),
        settled=settled_in(runs),
        measured=[entry.title for entry in standings.entries if entry.measured], published_seconds=published.SECONDS,
        runs=[(run, sorted({row.machine for row in run.rows.values()}),
               counted(check.result for check in load_checks(run).values())) for run in runs],
        cactus=embedded(cactus), scatters=[(x, y, embedded(plots.scatter(standings, x, y))) for x, y in pairs],
    ), encoding="utf-8")
    print(f"\n{len(standings.problems)} problems, {standings.limit} each\n{table(*main_table)}")
    print(f"\nthe report is {out / 'index.html'}")
