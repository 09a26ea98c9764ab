"""The peers' results that come with a problem set, the paper's or Z3's, in the shape of our own."""
from collections.abc import Collection
from dataclasses import replace
from pathlib import Path

from .base import VERDICTS, read_csv
from .problems import PAPER_INDEX, TRACK_INDEX, name_of, withheld
from .results import Row

SECONDS = 300
ABOUT_THE_PROBLEM = ("file", "family", "bytes", "verdict")
GAVE_UP = "LoAT TRL gave up after"
RECORDED_PEER = "Z3"
RECORDED_SECONDS = 10

Solved = dict[str, Row]


def recorded(folder: Path) -> dict[str, Row]:
    """The answers of Z3 in a track's index, right or wrong."""
    rows = [Row(name_of(line["file"]), "", line["family"], line["verdict"], line["z3"], "solved",
                float(line["z3 seconds"])) for line in read_csv(folder / TRACK_INDEX) if line.get("z3") in VERDICTS]
    doubted = withheld(folder)
    return {row.problem: replace(row, expected="") if row.problem in doubted else row for row in rows}


def solved_by_peers(folder: Path, seconds: float, problems: Collection[str]) -> dict[str, Solved]:
    """For each published or recorded configuration, those of `problems` that it solved within `seconds`."""
    peers: dict[str, Solved] = {}
    if rows := recorded(folder):
        peers[RECORDED_PEER] = {name: row for name, row in rows.items()
                                if name in problems and row.solved and row.wall <= seconds}
    for line in read_csv(folder / PAPER_INDEX):
        name = name_of(line["file"])
        for peer, time in line.items():
            if peer in ABOUT_THE_PROBLEM or peer == GAVE_UP:
                continue
            solved = peers.setdefault(peer, {})
            if name in problems and time and float(time) <= seconds:
                solved[name] = Row(name, "", line["family"], line["verdict"], line["verdict"], "solved", float(time))
    return peers
