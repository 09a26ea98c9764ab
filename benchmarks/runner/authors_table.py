"""Reads the table of results that the paper's authors published."""
import re

from bs4 import BeautifulSoup

from .base import UsageError
from .problems import name_of

PATH = "docs/table.html"
NAME_IN_PAPER = {"Golem STPA": "Golem TPA"}

# The answer and the seconds of each configuration, for one problem.
Results = dict[str, tuple[str, str]]


def seconds_in(cell: str) -> str:
    """The table prints seconds, a dot, and milliseconds without padding: 1.54 is 1.054 s."""
    if not (parts := re.fullmatch(r"(\d+)\.(\d{1,3})", cell)):
        raise UsageError(f"{PATH} has {cell!r} for a time")
    return f"{parts[1]}.{parts[2]:0>3}"


def parse(html: str) -> dict[str, Results]:
    rows = [[cell.get_text() for cell in row(["th", "td"])] for row in BeautifulSoup(html, "html.parser")("tr")]
    if len(rows) < 2 or not all(len(row) == len(rows[0]) > 2 for row in rows):
        raise UsageError(f"{PATH} is not a table of results and times")
    peers = [title.removeprefix("result ") for title in rows[0][1::2]]
    peers = [NAME_IN_PAPER.get(peer, peer) for peer in peers]
    return {name_of(row[0]): dict(zip(peers, zip(row[1::2], map(seconds_in, row[2::2])))) for row in rows[1:]}
