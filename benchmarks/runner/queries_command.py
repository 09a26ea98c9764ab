"""The command that dumps the engines' queries: by engine under a tick limit, or a single dump under a time limit."""
from argparse import ArgumentParser, Namespace
from pathlib import Path

from . import campaign, parallel, pins, problems, queries
from .base import RESULTS
from .problems import Problem
from .process import Limits
from .queries import Dump
from .results import TICKS_PER_SECOND
from .smt_commands import trawl_command

ENGINES = ["trl", "pdr", "bmc"]
TRACKS = [pins.PAPER, "nonlinear", "reals"]
SAMPLE = 20
TICKS = TICKS_PER_SECOND
SINGLE_LIST = "quick"
SINGLE_SECONDS = 1


def dump(command: list[str], chosen: list[Problem], limits: Limits, jobs: int, out: Path) -> list[Dump]:
    out.mkdir(parents=True, exist_ok=True)
    dumps = parallel.each(lambda problem: queries.record(command, problem, limits, out), chosen, jobs, out.name)
    checks = [found.checks for found in dumps]
    print(f"{sum(checks)} checks from {sum(map(bool, checks))} of {len(checks)} problems are in {out}")
    return dumps


def single_dump(args: Namespace) -> list[Dump]:
    command = [*trawl_command(args, ""), "--engine", args.engine or ENGINES[0]]
    chosen = campaign.require(campaign.select(args, campaign.data_of(args), args.list or SINGLE_LIST))
    return dump(command, chosen, Limits(args.timeout or SINGLE_SECONDS, args.memory), args.jobs, args.out)


def set_folders(args: Namespace) -> list[Path]:
    named = [campaign.data_of(args)] if args.data or args.track else []
    return named + [problems.default_folder(track) for track in args.tracks or ([] if named else TRACKS)]


def dumps_by_engine(args: Namespace) -> list[Dump]:
    sets = [campaign.select(args, folder, args.list or "all") for folder in dict.fromkeys(set_folders(args))]
    chosen = campaign.require([problem for found in sets for problem in problems.spread(found, args.sample or SAMPLE)])
    ticks = args.ticks or TICKS
    command = [*trawl_command(args, " ".join(args.set)), "--ticks", str(ticks)]
    limits = Limits(args.timeout or campaign.safety_seconds(ticks), args.memory)
    dumps = []
    for engine in args.engines or ([args.engine] if args.engine else ENGINES):
        # What is left of an earlier sample would be timed with this one.
        for problem in (problem for found in sets for problem in found):
            queries.script_path(problem, args.out / engine).unlink(missing_ok=True)
        made = dump([*command, "--engine", engine], chosen, limits, args.jobs, args.out / engine)
        if stopped := [found.problem for found in made if not found.repeatable]:
            print(f"warning: ended by time, memory or an error, so the dump may not repeat: {' '.join(stopped)}")
        dumps += made
    if problems.has_scripts(args.out):
        print(f"warning: {args.out} has scripts of its own; until they are removed, smt times those instead")
    return dumps


class Queries:
    """record the engines' solver calls as scripts for the smt command"""

    def declare(self, parser: ArgumentParser) -> None:
        campaign.add_selection_options(parser, listing=SINGLE_LIST)
        campaign.add_process_options(parser, seconds=SINGLE_SECONDS)
        parser.set_defaults(list=None, timeout=None)
        parser.add_argument("--engine", help=f"only this one (a single dump's default: {ENGINES[0]})")
        parser.add_argument("-o", "--out", type=Path, default=RESULTS / "queries", help="default: results/queries")
        group = parser.add_argument_group("a folder for each engine", (
            "With any of these options, or with no option at all, ticks limit the engines and the list is all. "
            "Otherwise there is a single dump, directly in --out."))
        group.add_argument("--engines", nargs="+", metavar="NAME", help=f"default: {' '.join(ENGINES)}")
        group.add_argument("--tracks", nargs="+", choices=pins.tracks(), metavar="NAME",
                           help=f"default: {' '.join(TRACKS)}")
        group.add_argument("--sample", type=campaign.count, metavar="N", help=f"problems a track (default: {SAMPLE})")
        group.add_argument("--ticks", type=campaign.tick_count, metavar="N", help=f"for each (default: {TICKS})")
        group.add_argument("--set", action="append", default=[], metavar="'NAME=VALUE ...'", help="options of trawl")

    def run(self, args: Namespace) -> int:
        by_engine = args.bare or args.engines or args.tracks or args.sample or args.ticks or args.set
        dumps = dumps_by_engine(args) if by_engine else single_dump(args)
        return 0 if any(found.checks for found in dumps) else 1
