"""Trawl beside Z3 on each track: the figures, and the one table of them."""
from collections import Counter
from dataclasses import dataclass

from . import published
from .base import VERDICTS
from .compare import time_ratio
from .faults import faults_in
from .published import Solved
from .results import Run
from .standings import standings_of
from .witnesses import load_checks

RUN, RECORDED, PUBLISHED, ABSENT = "run", "recorded", "published", "-"
# The peers that come with a set and can stand for Z3.
STORED_PEERS = {published.RECORDED_PEER: RECORDED, "Z3 Spacer": PUBLISHED}
NOTES = {
    RUN: "Z3 `run`: measured here, on the same problems.",
    RECORDED: f"Z3 `recorded`: from the set's index, measured elsewhere for at most {published.RECORDED_SECONDS} s.",
    PUBLISHED: "Z3 `published`: Z3 Spacer in the paper's table, on the authors' hardware, with about 0.4 s of start-up "
               "in each time.",
}
WITNESS_COLUMNS = {"Confirmed": "valid", "Undecided": "undecided", "Rejected": "invalid"}


@dataclass(frozen=True)
class Track:
    name: str
    problems: int
    limit: str
    horizon: float  # the end of a time axis
    ours: Solved
    z3: Solved
    z3_origin: str
    witnesses: Counter[str]  # what the checker said; empty if there was none
    faults: int  # problems on which Trawl has any


def assess(name: str, runs: list[Run]) -> Track:
    """`runs` is Trawl's, then Z3's if there is one. Without it, Z3's results are those that come with the set."""
    standings, run = standings_of(runs), runs[0]
    ours, *peers = standings.entries
    candidates = [(peer.solved, RUN if peer.measured else STORED_PEERS[peer.name])
                  for peer in peers if peer.measured or peer.name in STORED_PEERS]
    z3, origin = candidates[0] if candidates else ({}, ABSENT)
    unrefuted = {problem: row for problem, row in z3.items()
                 if not run.rows[problem].confirmed or row.answer == run.rows[problem].answer}
    checks = load_checks(run)
    witnesses = Counter(checks[problem].result if problem in checks else "undecided"
                        for problem, row in standings.problems.items() if checks and row.status == "solved")
    faulty = {fault.problem for fault in faults_in(runs) if fault.run == run.name}
    return Track(name, len(standings.problems), standings.limit, standings.horizon, ours.solved, unrefuted, origin,
                 witnesses, len(faulty))


def cells_of(track: Track, with_witnesses: bool) -> dict[str, object]:
    answers = Counter(row.answer for row in track.ours.values())
    witnesses = {title: track.witnesses[result] if track.witnesses else ABSENT
                 for title, result in WITNESS_COLUMNS.items() if with_witnesses}
    return {"Track": track.name, "Problems": track.problems, "Limit": track.limit, "Solved": len(track.ours),
            **{verdict: answers[verdict] for verdict in VERDICTS},
            "Z3 solved": ABSENT if track.z3_origin == ABSENT else len(track.z3), "Z3 is": track.z3_origin,
            "Time ratio": time_ratio(track.z3, track.ours), **witnesses, "Faults": track.faults}


def table_of(tracks: list[Track]) -> tuple[list[str], list[list[object]]]:
    lines = [cells_of(track, any(other.witnesses for other in tracks)) for track in tracks]
    return list(lines[0]), [list(line.values()) for line in lines]


def notes_on(tracks: list[Track]) -> list[str]:
    return ["Time ratio: the geometric mean of Trawl's time over Z3's, on the problems that both solve.",
            *(note for origin, note in NOTES.items() if any(track.z3_origin == origin for track in tracks))]
