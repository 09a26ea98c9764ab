"""The commands about Horn problems. Each class declares its arguments and returns an exit status."""
import shlex
from argparse import ArgumentParser, Namespace
from pathlib import Path

from . import campaign, compare, configurations, fetch, options, reference, slurm, summary, witnesses
from .base import RESULTS, UsageError
from .results import Run, load_runs

CONFIGURATION_HELP = "a name from configurations.toml, perhaps with more arguments: 'trl --set lia.cube=false'"


def add_results_argument(parser: ArgumentParser) -> None:
    parser.add_argument("results", nargs="*", type=Path, default=[RESULTS / "latest"], help="default: results/latest")


def add_source_options(parser: ArgumentParser) -> None:
    parser.add_argument("--table-url", metavar="URL", help="another git repository of the table, not pinned")
    parser.add_argument("--problems-url", action="append", default=[], metavar="URL",
                        help="another of problems, not pinned; may be repeated")


def compare_with_reference(runs: list[Run], folder: Path) -> None:
    print()
    for run in runs:
        if run.setup.command[0] == "{trawl}":
            reference.print_comparison(run, folder)


def add_configuration_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("configurations", nargs="*", metavar="CONFIGURATION", help=CONFIGURATION_HELP)
    parser.add_argument("-c", "--command", action="append", default=[], help="any solver; may be repeated")
    campaign.add_options(parser)


def conduct(args: Namespace, default: list[str]) -> list[Run]:
    names = args.configurations or ([] if args.command else default)
    return campaign.conduct(args, [*map(configurations.named, names), *map(configurations.ad_hoc, args.command)])


def summarise(runs: list[Run]) -> int:
    for run in runs:
        summary.print_run(run)
    return summary.print_faults(runs)


def write_report(runs: list[Run], out: Path, scatters: list[list[str]]) -> int:
    from . import report  # matplotlib takes a second to load

    report.write(runs, out, scatters)
    return summary.print_faults(runs)


class RunCommand:
    """run configurations on a problem set (default: default)"""

    def declare(self, parser: ArgumentParser) -> None:
        add_configuration_arguments(parser)

    def run(self, args: Namespace) -> int:
        return summarise(conduct(args, ["default"]))


class Show:
    """summarise results, finished or not"""

    def declare(self, parser: ArgumentParser) -> None:
        add_results_argument(parser)
        parser.add_argument("--rows", action="store_true", help="list every problem")
        parser.add_argument("--missed", nargs="?", const="any", metavar="PEER",
                            help="list what a published or recorded peer, or any, solves and these results do not")
        parser.add_argument("--within", type=campaign.positive, metavar="S", help="the peer's time (default: ours)")
        parser.add_argument("--reference", nargs="?", type=Path, const=reference.FOLDER, metavar="DIR",
                            help="compare with the reference results (default: benchmarks/reference)")

    def run(self, args: Namespace) -> int:
        runs = load_runs(args.results)
        for run in runs:
            if args.rows:
                summary.print_rows(run)
            if args.missed:
                summary.print_missed(run, args.missed, args.within or run.setup.nominal_seconds)
        status = summarise(runs)
        if args.reference:
            compare_with_reference(runs, args.reference)
        return status


class Record:
    """keep the answers and ticks of runs with --ticks as the reference results"""

    def declare(self, parser: ArgumentParser) -> None:
        add_results_argument(parser)
        parser.add_argument("-o", "--out", type=Path, default=reference.FOLDER, metavar="DIR",
                            help="default: benchmarks/reference")

    def run(self, args: Namespace) -> int:
        runs = [run for run in load_runs(args.results) if run.setup.ticks]
        if not runs or any(run.setup.cores > 1 for run in runs):
            raise UsageError("only runs with --ticks, on one core, repeat exactly and can be recorded")
        if summary.print_faults(runs):
            print("nothing is recorded from runs with faults")
            return 1
        for run in runs:
            reference.record(run, args.out)
        return 0


class Check:
    """check saved witnesses with Z3, or with another checker; resumes"""

    def declare(self, parser: ArgumentParser) -> None:
        add_results_argument(parser)
        parser.add_argument("--checker", default=witnesses.OWN_CHECKER, metavar="COMMAND",
                            help="default: benchmarks/check-witness")
        campaign.add_process_options(parser, seconds=30)

    def run(self, args: Namespace) -> int:
        runs = load_runs(args.results)
        # Peers beside our runs have no witnesses; if no run has any, check_all says so.
        for run in [run for run in runs if "--witness" in run.setup.command] or runs:
            witnesses.check_all(run, args.checker, campaign.limits_of(args), args.jobs)
        return summarise(runs)


class Compare:
    """what NEW gains and loses against OLD"""

    def declare(self, parser: ArgumentParser) -> None:
        for side in ("old", "new"):
            parser.add_argument(side, help="the folder of one run, or a configuration to run now")
        parser.add_argument("--baseline", metavar="FILE", help="another executable, for OLD")
        campaign.add_options(parser, listing="quick")

    def run(self, args: Namespace) -> int:
        sides = [args.old, args.new]
        waiting = [configurations.named(side) for side in sides if not Path(side).is_dir()]
        if args.baseline:
            if Path(args.old).is_dir():
                raise UsageError(f"with --baseline, OLD is a configuration to run, but {args.old} is a folder")
            waiting[0] = configurations.on_executable(waiting[0], args.baseline)
        new_runs = iter(campaign.conduct(args, waiting) if waiting else [])
        runs = [run for side in sides for run in (load_runs([Path(side)]) if Path(side).is_dir() else [next(new_runs)])]
        if len(runs) != 2:
            raise UsageError(f"name two of these runs: {' '.join(str(run.folder) for run in runs)}")
        compare.print_comparison(*runs)
        return summary.print_faults(runs)


class Ablate:
    """a table of what each option is worth on Horn problems"""

    def declare(self, parser: ArgumentParser) -> None:
        parser.add_argument("--base", default="trl", metavar="CONFIGURATION", help="default: %(default)s")
        parser.add_argument("--set", action="append", metavar="'NAME=VALUE ...'",
                            help="a variant; may be repeated (default: a change of each option)")
        campaign.add_pattern_option(parser)
        campaign.add_options(parser, listing="quick")

    def run(self, args: Namespace) -> int:
        base = configurations.named(args.base)
        if not base.is_trawl:
            raise UsageError(f"{args.base} is not a configuration of trawl")
        variants = args.set or options.variants("chc", args.trawl, options.own_arguments(base), args.options)
        names = [args.base, *(f"{args.base} {shlex.join(configurations.set_arguments(v))}" for v in variants)]
        runs = campaign.conduct(args, [configurations.named(name) for name in names])
        print(compare.ablation_table(runs, [args.base, *variants]))
        return summary.print_faults(runs)


class Report:
    """write the HTML page, CSV and LaTeX for results"""

    def declare(self, parser: ArgumentParser) -> None:
        add_results_argument(parser)
        parser.add_argument("-o", "--out", type=Path, metavar="DIR", help="default: report/ in the first results")
        parser.add_argument("--scatter", nargs=2, action="append", default=[], metavar=("X", "Y"),
                            help="plot these two, measured or published; may be repeated")

    def run(self, args: Namespace) -> int:
        return write_report(load_runs(args.results), args.out or args.results[0] / "report", args.scatter)


class Fetch:
    """download a problem set (default: the paper's, with the published results)"""

    def declare(self, parser: ArgumentParser) -> None:
        campaign.add_set_options(parser)
        add_source_options(parser)

    def run(self, args: Namespace) -> int:
        fetch.fetch(campaign.data_of(args), args.track, args.table_url, args.problems_url)
        return 0


class Reproduce:
    """fetch, run, report, and compare with the reference results (default: default, trl, loat, paper and z3)"""

    def declare(self, parser: ArgumentParser) -> None:
        add_configuration_arguments(parser)
        add_source_options(parser)
        parser.add_argument("--reference", type=Path, default=reference.FOLDER, metavar="DIR",
                            help="the results to compare with (default: benchmarks/reference)")
        parser.add_argument("--table", action="store_true",
                            help="run every algorithm of the paper's table on Trawl: loat and the baseline-* ones")

    def run(self, args: Namespace) -> int:
        Fetch().run(args)
        if args.table:
            args.configurations = list(dict.fromkeys(["loat", *configurations.baselines(), *args.configurations]))
        runs = conduct(args, ["default", "trl", "loat", "paper", "z3"])
        status = write_report(runs, runs[0].folder.parent / "report", [])
        compare_with_reference(runs, args.reference)
        return status


class Task:
    """one element of a Slurm job array; --slurm submits these"""

    def declare(self, parser: ArgumentParser) -> None:
        parser.add_argument("batch", type=Path)
        parser.add_argument("index", type=int)

    def run(self, args: Namespace) -> int:
        slurm.run_task(args.batch, args.index)
        return 0
