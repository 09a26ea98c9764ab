"""The paper's results, from published.csv, in the shape of our own."""
from collections.abc import Collection
from pathlib import Path

from .problems import name_of, published_rows
from .results import Row

SECONDS = 300
ABOUT_THE_PROBLEM = ("file", "family", "bytes", "verdict")
GAVE_UP = "LoAT TRL gave up after"

Solved = dict[str, Row]


def solved_by_peers(folder: Path, seconds: float, problems: Collection[str]) -> dict[str, Solved]:
    """For each published configuration, those of `problems` that it solved within `seconds`."""
    peers: dict[str, Solved] = {}
    for line in published_rows(folder):
        name = name_of(line["file"])
        for peer, time in line.items():
            if peer in ABOUT_THE_PROBLEM or peer == GAVE_UP:
                continue
            solved = peers.setdefault(peer, {})
            if name in problems and time and float(time) <= seconds:
                solved[name] = Row(name, "", line["family"], line["verdict"], line["verdict"], "solved", float(time))
    return peers
