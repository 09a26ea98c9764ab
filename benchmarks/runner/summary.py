"""Results for the terminal."""
from collections import Counter
from collections.abc import Iterable
from pathlib import Path
from statistics import median

from .base import UsageError, table
from .faults import faults_in, settled_in
from .published import RECORDED_PEER, Solved, solved_by_peers
from .results import Row, Run
from .witnesses import load_checks

SHOWN_PEERS = ("LoAT TRL", "Z3 GSpacer", RECORDED_PEER)
RATE_FACTOR = 3


def counted(values: Iterable[str]) -> str:
    return ", ".join(f"{count} {value}" for value, count in Counter(values).most_common())


def by_family(run: Run) -> str:
    peers = solved_by_peers(Path(run.setup.data), run.setup.nominal_seconds, run.rows)
    columns = {peer: set(peers[peer]) for peer in SHOWN_PEERS if peer in peers}
    if peers.keys() - {RECORDED_PEER}:
        columns["any published"] = {name for solved in peers.values() for name in solved}

    def line(title: str, rows: list[Row]) -> list[object]:
        answers = Counter(row.answer for row in rows if row.solved)
        statuses = Counter(row.status for row in rows)
        return [title, len(rows), answers.total(), answers["sat"], answers["unsat"],
                *(statuses[status] for status in ("unknown", "timeout", "memout", "crash")),
                sum(row.wrong for row in rows),
                *(sum(row.problem in names for row in rows) for names in columns.values())]

    rows = list(run.rows.values())
    lines = [line(family, [row for row in rows if row.family == family]) for family in sorted({r.family for r in rows})]
    headers = ["family", "problems", "solved", "sat", "unsat", "unknown", "timeout", "memout", "crash", "wrong"]
    return table([*headers, *columns], [*lines, line("all", rows)], "simple")


def print_ticks(run: Run) -> None:
    """How well ticks follow time, and where the machine had a say in spite of a tick limit."""
    if rates := {name: row.ticks / row.cpu for name, row in run.rows.items() if row.ticks and row.cpu > 1}:
        middle = median(rates.values())
        close = sum(middle / RATE_FACTOR <= rate <= middle * RATE_FACTOR for rate in rates.values())
        order = [f"{name} ({rates[name]:,.0f})" for name in sorted(rates, key=rates.__getitem__)]
        print(f"ticks per CPU second: {close} of {len(rates)} runs over 1 s ({close / len(rates):.1%}) are within a "
              f"factor of {RATE_FACTOR} of the median, {middle:,.0f}; lowest {order[0]}, highest {order[-1]}")
    stopped = [name for name, row in run.rows.items()
               if row.cut_short or (row.status == "timeout" and not row.out_of_ticks)]
    if run.setup.ticks and stopped:
        print(f"stopped by time or memory, so the count depends on the machine: {' '.join(stopped)}")


def print_run(run: Run) -> None:
    cadical = f", CaDiCaL {run.cadical}" if run.cadical else ""
    print(f"\n{run.name}: {run.setup.limit}, commit {run.commit}{cadical}, in {run.folder}\n{by_family(run)}")
    solved = run.solved().values()
    print(f"solved in 0.1 s: {sum(row.wall <= 0.1 for row in solved)}, in 1 s: {sum(row.wall <= 1 for row in solved)}")
    print_ticks(run)
    if winners := counted(row.winner for row in solved if row.winner):
        print(f"winners: {winners}")
    if checks := load_checks(run):
        print(f"witnesses: {counted(checks[r.problem].result if r.problem in checks else 'unchecked' for r in solved)}")
    if "{timeout}" in run.setup.command:
        if killed := [row.problem for row in run.rows.values() if row.status == "timeout" and row.exit_status != 0]:
            print(f"killed after overrunning their own time limit: {' '.join(killed)}")
    for row in solved:
        if not row.expected:
            witness = checks[row.problem].result if row.problem in checks else "unchecked"
            print(f"no known verdict: {row.problem} is {row.answer} ({row.wall:.2f} s, witness {witness})")


def print_faults(runs: list[Run], excused: str = "") -> int:
    """Returns the exit status, which the faults of the run named `excused` do not affect."""
    faults = faults_in(runs)
    for fault in settled_in(runs) + faults:
        print(f"{fault.run}: {fault.problem}: {fault.what}")
    return int(any(fault.run != excused for fault in faults))


def print_rows(run: Run) -> None:
    print(table(["problem", "family", "expected", "answer", "status", "wall", "cpu", "ticks", "MB", "winner",
                 "message"],
                [[r.problem, r.family, r.expected, r.answer, r.status, f"{r.wall:.2f}", f"{r.cpu:.2f}",
                  r.ticks, f"{r.megabytes:.0f}", r.winner, r.message[:80]] for r in run.rows.values()], "simple"))


def print_missed(run: Run, peer: str, seconds: float) -> None:
    """The problems that a published configuration, or "any", solves within `seconds` and the run does not."""
    peers: dict[str, Solved] = solved_by_peers(Path(run.setup.data), seconds, run.rows.keys() - run.solved().keys())
    chosen = [name for name in peers if peer.lower() in ("any", name.lower())]
    if not chosen:
        raise UsageError(f"no published configuration {peer!r}; there are: {', '.join(['any', *peers])}")
    lines = []
    for name, row in run.rows.items():
        if times := sorted((peers[other][name].wall, other) for other in chosen if name in peers[other]):
            fastest = ", ".join(f"{other} {time:.1f}" for time, other in times[:3])
            lines.append([name, row.family, row.expected, row.status, len(times), fastest, row.message[:60]])
    print(f"\n{len(lines)} problems that {peer} solves in {seconds:g} s and {run.name} does not")
    print(table(["problem", "family", "verdict", "status", "peers", "fastest", "message"], lines, "simple"))
