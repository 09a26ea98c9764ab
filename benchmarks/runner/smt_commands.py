"""The commands about the SMT solver. Each class declares its arguments and returns an exit status."""
import fnmatch
from argparse import ArgumentParser, Namespace
from pathlib import Path

from . import campaign, configurations, options, problems, provenance, rounds, smt
from .base import RESULTS, UsageError


def add_timing_options(parser: ArgumentParser, seconds: float, set_help: str) -> None:
    campaign.add_process_options(parser, seconds)
    parser.add_argument("--set", action="append", default=[], metavar="'NAME=VALUE ...'", help=set_help)
    parser.add_argument("--repeat", type=campaign.count, default=1, metavar="N", help="take the fastest of N")


def add_script_options(parser: ArgumentParser, set_help: str) -> None:
    parser.add_argument("folder", nargs="?", type=Path, default=RESULTS / "queries",
                        help="scripts, or folders of them (default: %(default)s); "
                             "answers are in NAME.expected, or else the reference's")
    add_timing_options(parser, 10, set_help)
    parser.add_argument("--match", default="*", metavar="GLOB", help="only these scripts")
    parser.add_argument("--reference", default="z3", metavar="COMMAND", help="default: %(default)s")
    parser.add_argument("--cache", type=Path, default=RESULTS / "reference.jsonl", metavar="FILE",
                        help="the reference's times (default: results/reference.jsonl)")
    parser.add_argument("--fresh", action="store_true", help="empty the cache first")


def trawl_command(args: Namespace, settings: str) -> list[str]:
    if arguments := configurations.set_arguments(settings):
        options.listed(args.trawl, arguments)
    return [str(provenance.locate(args.trawl)), *arguments]


def scripts_by_folder(args: Namespace) -> dict[Path, list[Path]]:
    """The folder's own scripts or, if it has none, those of each folder in it."""
    below = [] if problems.has_scripts(args.folder) else sorted(filter(problems.has_scripts, args.folder.glob("*/")))
    found = {folder: scripts for folder in below or [args.folder]
             if (scripts := [path for path in problems.scripts_in(folder) if fnmatch.fnmatch(path.name, args.match)])}
    if not found:
        raise UsageError(f"no script matches {args.match}")
    return found


def time_variants(args: Namespace, folders: dict[Path, list[Path]], variants: list[str]) -> list[list[smt.Outcome]]:
    scripts = [script for scripts in folders.values() for script in scripts]
    commands = [trawl_command(args, variant) for variant in variants]
    if args.fresh:
        args.cache.unlink(missing_ok=True)
    effort = campaign.limits_of(args), args.repeat, args.jobs
    references = smt.reference_timings(configurations.words_of(args.reference), scripts, *effort, args.cache)
    return [smt.outcomes(command, args.folder, scripts, references, *effort) for command in commands]


class Ratio:
    """the SMT solver's CPU time as a ratio to another solver's, with its answers checked"""

    def declare(self, parser: ArgumentParser) -> None:
        add_script_options(parser, "options of trawl; may be repeated")
        parser.add_argument("--top", type=int, default=50, metavar="N", help="scripts to list (default: %(default)s)")

    def run(self, args: Namespace) -> int:
        folders = scripts_by_folder(args)
        [found] = time_variants(args, folders, [" ".join(args.set)])
        smt.print_outcomes(found, args.top)
        if args.folder not in folders:
            print(f"\n{smt.folder_table(found)}")
        smt.print_unfinished(found)
        return smt.print_faults(found)


class Ablate:
    """a table of what each option is worth on SMT scripts"""

    def declare(self, parser: ArgumentParser) -> None:
        add_script_options(parser, "a variant; may be repeated (default: a change of each option)")
        campaign.add_pattern_option(parser)

    def run(self, args: Namespace) -> int:
        variants = args.set or options.variants("smt", args.trawl, [], args.options)
        by_title = dict(zip(["default", *variants], time_variants(args, scripts_by_folder(args), ["", *variants])))
        print(smt.ablation_table(by_title))
        return max([smt.print_faults(found, f"{title}: ") for title, found in by_title.items()])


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
