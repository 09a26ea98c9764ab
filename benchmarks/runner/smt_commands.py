"""The commands about the SMT solver. Each class declares its arguments and returns an exit status."""
import fnmatch
from argparse import ArgumentParser, Namespace
from pathlib import Path

from . import campaign, configurations, parallel, problems, provenance, queries, rounds, smt
from .base import RESULTS, SHARED, UsageError


def add_timing_options(parser: ArgumentParser, seconds: float, set_help: str) -> None:
    campaign.add_process_options(parser, seconds)
    parser.add_argument("--set", action="append", default=[], metavar="'NAME=VALUE ...'", help=set_help)
    parser.add_argument("--repeat", type=campaign.count, default=1, metavar="N", help="take the fastest of N")


def add_script_options(parser: ArgumentParser, set_help: str) -> None:
    parser.add_argument("folder", nargs="?", type=Path, default=SHARED / "smt" / "incremental",
                        help="QF_LIA scripts, with their answers in NAME.expected or else from the reference")
    add_timing_options(parser, 10, set_help)
    parser.add_argument("--match", default="*", metavar="GLOB", help="only these scripts")
    parser.add_argument("--reference", default="z3", metavar="COMMAND", help="default: %(default)s")
    parser.add_argument("--cache", type=Path, default=RESULTS / "reference.jsonl", metavar="FILE",
                        help="the reference's times (default: results/reference.jsonl)")
    parser.add_argument("--fresh", action="store_true", help="empty the cache first")


def trawl_command(args: Namespace, settings: str) -> list[str]:
    return [str(provenance.locate(args.trawl)), *configurations.set_arguments(settings)]


def time_variants(args: Namespace, variants: list[str]) -> list[list[smt.Outcome]]:
    scripts = [path for path in problems.scripts_in(args.folder) if fnmatch.fnmatch(path.name, args.match)]
    if not scripts:
        raise UsageError(f"no script matches {args.match}")
    commands = [trawl_command(args, variant) for variant in variants]
    if args.fresh:
        args.cache.unlink(missing_ok=True)
    effort = campaign.limits_of(args), args.repeat, args.jobs
    references = smt.reference_timings(configurations.words_of(args.reference), scripts, *effort, args.cache)
    return [smt.outcomes(command, scripts, references, *effort) for command in commands]


class Ratio:
    """the SMT solver's CPU time as a ratio to z3's, with its answers checked"""

    def declare(self, parser: ArgumentParser) -> None:
        add_script_options(parser, "options of trawl; may be repeated")
        parser.add_argument("--top", type=int, default=50, metavar="N", help="scripts to list (default: %(default)s)")

    def run(self, args: Namespace) -> int:
        [found] = time_variants(args, [" ".join(args.set)])
        smt.print_outcomes(found, args.top)
        return smt.print_faults(found)


class Ablate:
    """a table of what each option is worth on SMT scripts"""

    def declare(self, parser: ArgumentParser) -> None:
        add_script_options(parser, "a variant; may be repeated (default: those of ablations.toml)")

    def run(self, args: Namespace) -> int:
        variants = args.set or configurations.default_variants("smt")
        by_title = dict(zip(["default", *variants], time_variants(args, ["", *variants])))
        print(smt.ablation_table(by_title))
        return max([smt.print_faults(found, f"{title}: ") for title, found in by_title.items()])


class Queries:
    """record TRL's solver calls as scripts for the smt command"""

    def declare(self, parser: ArgumentParser) -> None:
        campaign.add_selection_options(parser, listing="quick")
        campaign.add_process_options(parser, seconds=1)
        parser.add_argument("--engine", default="trl", help="default: %(default)s")
        parser.add_argument("-o", "--out", type=Path, default=RESULTS / "queries", help="default: results/queries")

    def run(self, args: Namespace) -> int:
        command = [*trawl_command(args, ""), "--engine", args.engine]
        args.out.mkdir(parents=True, exist_ok=True)
        checks = parallel.each(lambda problem: queries.record(command, problem, campaign.limits_of(args), args.out),
                               campaign.select(args), args.jobs, "queries")
        print(f"{sum(checks)} checks from {sum(map(bool, checks))} of {len(checks)} problems are in {args.out}")
        return 0 if any(checks) else 1


class Rounds:
    """time for a call, and memory, after many push/pop rounds"""

    def declare(self, parser: ArgumentParser) -> None:
        parser.add_argument("counts", nargs="*", type=campaign.count, default=[1000, 10000], help="default: 1000 10000")
        add_timing_options(parser, 300, "options of trawl; may be repeated")
        parser.add_argument("--print", choices=rounds.KINDS, help="only print the script for the first count")

    def run(self, args: Namespace) -> int:
        if args.print:
            print(rounds.generate(args.counts[0], args.print)[0], end="")
            return 0
        command = trawl_command(args, " ".join(args.set))
        return rounds.print_growth(command, args.counts, campaign.limits_of(args), args.repeat)
