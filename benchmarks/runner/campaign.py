"""From the options that choose problems and limits to finished runs."""
import argparse
import dataclasses
import fnmatch
import math
import os
import shlex
import shutil
from pathlib import Path

from . import execute, options, parallel, pins, problems, provenance, slurm, witnesses
from .base import RESULTS, ROOT, UsageError
from .configurations import Configuration
from .problems import Problem
from .process import Limits
from .results import TICKS_PER_SECOND, Run, load_runs

PAPER_MEGABYTES = 10560
DEFAULT_SECONDS = 10
# Under a tick limit, the clock only ends a run that hangs.
SAFETY_FACTOR = 30
SAFETY_SECONDS = 60
TITLE_WIDTH = 40


def positive(text: str) -> float:
    if not 0 < float(text) < float("inf"):
        raise argparse.ArgumentTypeError(f"{text} is not a positive number")
    return float(text)


def count(text: str) -> int:
    return int(positive(str(int(text))))


def tick_count(text: str) -> int:
    return math.ceil(positive(text))


def add_process_options(parser: argparse.ArgumentParser, seconds: float | None) -> None:
    parser.add_argument("--trawl", default=os.environ.get("TRAWL", str(ROOT / "build" / "trawl")), metavar="FILE",
                        help="the executable (default: $TRAWL, else build/trawl)")
    parser.add_argument("-t", "--timeout", type=positive, default=seconds, metavar="S",
                        help=f"wall seconds for each (default: {seconds or DEFAULT_SECONDS})")
    parser.add_argument("--memory", type=count, default=PAPER_MEGABYTES, metavar="MB", help="default: %(default)s")
    parser.add_argument("-j", "--jobs", type=count, default=1, metavar="N", help="commands at a time (default: 1)")


def add_set_options(parser: argparse._ActionsContainer) -> None:
    parser.add_argument("--track", choices=pins.tracks(), metavar="NAME",
                        help="the problem set: %(choices)s (default: chc, the paper's)")
    parser.add_argument("--data", type=Path, metavar="DIR", help="the folder of the problem set")


def data_of(args: argparse.Namespace) -> Path:
    return Path(args.data or problems.default_folder(args.track))


def add_selection_options(parser: argparse.ArgumentParser, listing: str = "all") -> None:
    group = parser.add_argument_group("problems")
    add_set_options(group)
    group.add_argument("-l", "--list", default=listing, metavar="LIST",
                       help=f"all, quick, or a file with a problem a line (default: {listing})")
    group.add_argument("--family", action="append", metavar="NAME", help="only this family; may be repeated")
    group.add_argument("--match", action="append", metavar="GLOB", help="only these names; may be repeated")
    group.add_argument("--verdict", choices=["sat", "unsat", "none"], help="only those with this known verdict")
    group.add_argument("--unsolved-in", type=Path, metavar="RESULTS", help="only what these results ran and left")
    group.add_argument("--solved-in", type=Path, metavar="RESULTS", help="only what these results solved")


def add_options(parser: argparse.ArgumentParser, listing: str = "all") -> None:
    add_selection_options(parser, listing)
    add_run_options(parser)


def add_run_options(parser: argparse.ArgumentParser) -> None:
    add_process_options(parser, seconds=None)
    parser.add_argument("--ticks", type=tick_count, default=0, metavar="N",
                        help="limit trawl in ticks instead of seconds, the same on every machine; 5e8 is about 10 s")
    parser.add_argument("--cores", type=count, default=1, metavar="N", help="cores for each solver (default: 1)")
    parser.add_argument("-o", "--out", type=Path, metavar="DIR",
                        help="results; resumed if they exist (default: under results/, by limit and executable)")
    parser.add_argument("--fresh", action="store_true", help="discard earlier results of these configurations")
    parser.add_argument("--witness", action="store_true", help="ask trawl for witnesses and save them")
    parser.add_argument("--checker", nargs="?", const=witnesses.OWN_CHECKER, metavar="COMMAND",
                        help="check the witnesses afterwards, by default with Z3; implies --witness")
    parser.add_argument("--check-timeout", type=positive, default=30, metavar="S", help="default: %(default)s")
    parser.add_argument("--slurm", type=count, metavar="TASKS", help="submit a job array of this size and wait")
    parser.add_argument("--sbatch", default="", metavar="ARGS", help="more for sbatch, as --sbatch='-p short'")


def add_pattern_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--options", action="append", default=[], metavar="GLOB",
                        help="without --set, the options to change; may be repeated (default: see ablations.toml)")


def limits_of(args: argparse.Namespace) -> Limits:
    return Limits(args.timeout, args.memory)


def safety_seconds(ticks: int) -> int:
    return math.ceil(SAFETY_SECONDS + SAFETY_FACTOR * ticks / TICKS_PER_SECOND)


def wall_seconds(args: argparse.Namespace, counts_ticks: bool) -> float:
    if args.timeout or not args.ticks:
        return float(args.timeout or DEFAULT_SECONDS)
    return safety_seconds(args.ticks) if counts_ticks else float(args.ticks / TICKS_PER_SECOND)


def select(args: argparse.Namespace, data: Path, listing: str) -> list[Problem]:
    chosen = problems.load(data)
    if listing != "all":
        chosen = problems.listed(chosen, data, listing)
    if args.family:
        chosen = [problem for problem in chosen if problem.family in args.family]
    if args.match:
        chosen = [problem for problem in chosen if any(fnmatch.fnmatch(problem.name, glob) for glob in args.match)]
    if args.verdict:
        chosen = [problem for problem in chosen if (problem.expected or "none") == args.verdict]
    for folder, wanted in ((args.unsolved_in, False), (args.solved_in, True)):
        if folder:
            runs = load_runs([folder])
            ran, solved = {n for run in runs for n in run.rows}, {n for run in runs for n in run.solved()}
            chosen = [problem for problem in chosen if problem.name in ran and (problem.name in solved) == wanted]
    return chosen


def require(chosen: list[Problem]) -> list[Problem]:
    if not chosen:
        raise UsageError("no problem matches the selection")
    return chosen


def default_out(args: argparse.Namespace, configurations: list[Configuration], title: str) -> Path:
    """The same command resumes; a new executable or another limit starts anew."""
    ours = any(configuration.is_trawl for configuration in configurations)
    parts = [title] + [f"{args.ticks}ticks"] * bool(args.ticks)
    parts += [f"{args.timeout or DEFAULT_SECONDS:g}s"] * bool(args.timeout or not args.ticks)
    parts += [provenance.short_digest(args.trawl) if ours else "peers"]
    parts += [f"{args.cores}cores"] * (args.cores > 1) + ["witness"] * bool(args.witness or args.checker)
    out = RESULTS / "-".join(parts)
    out.mkdir(parents=True, exist_ok=True)
    (RESULTS / "latest").unlink(missing_ok=True)
    (RESULTS / "latest").symlink_to(out.name)
    return out


def open_run(args: argparse.Namespace, configuration: Configuration, data: Path, out: Path) -> Run:
    ticks = args.ticks if configuration.is_trawl else 0
    if ticks:
        configuration = configuration.extended("--ticks", "{ticks}")
    if configuration.is_trawl and (args.witness or args.checker):
        configuration = configuration.extended("--witness")
    folder = out / execute.folder_name(configuration.name)
    if args.fresh and (folder / "run.json").exists():
        shutil.rmtree(folder)
    limits = Limits(wall_seconds(args, configuration.is_trawl), args.memory)
    return execute.open_run(out, configuration, args.trawl, limits, ticks, args.cores, data)


def interleaved(runs: list[Run], chosen: list[Problem]) -> list[tuple[Run, Problem]]:
    """What has no row yet, problem by problem, so that noise hits all runs alike. They take turns to go first."""
    return [(run, problem) for index, problem in enumerate(chosen) for first in [index % len(runs)]
            for run in runs[first:] + runs[:first] if problem.name not in run.rows]


def complete(args: argparse.Namespace, runs: list[Run], chosen: list[Problem]) -> list[Run]:
    """Runs what has no row yet, and returns the runs with the chosen problems only."""
    for run in runs:
        waiting = [problem for problem in chosen if problem.name not in run.rows]
        if len(waiting) < len(chosen):
            print(f"{run.name}: {len(chosen) - len(waiting)} of {len(chosen)} results are in {run.folder} already")
        if args.slurm and waiting:
            slurm.submit(run, waiting, args.slurm, shlex.split(args.sbatch))
    parallel.each(lambda pair: pair[0].add(execute.solve(*pair)), interleaved(runs, chosen), args.jobs,
                  ", ".join(run.name for run in runs)[:TITLE_WIDTH])
    runs = [dataclasses.replace(run, rows={p.name: run.rows[p.name] for p in chosen}) for run in runs]
    for run in runs:
        if args.checker and "--witness" in run.setup.command:
            witnesses.check_all(run, args.checker, Limits(args.check_timeout, args.memory), args.jobs)
    return runs


def validate(args: argparse.Namespace, configurations: list[Configuration]) -> None:
    """Finds the mistakes that would otherwise show only after the runs."""
    options.validate(configurations, args.trawl)
    if args.checker:
        witnesses.checker_command(args.checker)


def conduct(args: argparse.Namespace, configurations: list[Configuration]) -> list[Run]:
    data = data_of(args)
    chosen = require(select(args, data, args.list))
    validate(args, configurations)
    out = args.out or default_out(args, configurations, data.resolve().name)
    return complete(args, [open_run(args, configuration, data, out) for configuration in configurations], chosen)
