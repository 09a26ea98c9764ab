"""The commands that fetch, run and score a suite."""
import fnmatch
import hashlib
import json
import shlex
import sys
from argparse import ArgumentParser, Namespace
from dataclasses import asdict
from pathlib import Path

from . import campaign, configurations, parallel, provenance, suites
from .base import RESULTS, ROOT, UsageError
from .process import Limits
from .results import append_record, read_records
from .suites import Listed, Result, Suite


def chosen(suite: Suite, args: Namespace) -> list[Listed]:
    problems = [problem for problem in suites.listed(suite)[::args.every]
                if not args.match or any(fnmatch.fnmatch(problem.pin.name, pattern) for pattern in args.match)]
    if not problems:
        raise UsageError(f"no problem matches {', '.join(args.match)}")
    return problems


def command_of(args: Namespace) -> list[str]:
    return [str(provenance.locate(args.trawl)), "--jobs", "1", "--witness", "--stats=json",
            *(["--ticks", str(args.ticks)] if args.ticks else []), *configurations.set_arguments(" ".join(args.set))]


class SuiteCommand:
    suite: Suite
    own_checker = ""  # a script in benchmarks/, if one reads the suite's proofs

    def declare(self, parser: ArgumentParser) -> None:
        campaign.add_process_options(parser, seconds=None)
        parser.add_argument("--ticks", type=campaign.tick_count, default=0, metavar="N", help="limit trawl in ticks")
        parser.add_argument("--set", action="append", default=[], metavar="'NAME=VALUE ...'", help="options of trawl")
        parser.add_argument("--data", type=Path, metavar="DIR", help="the problems are in DIR/problems")
        parser.add_argument("--every", type=campaign.count, default=1, metavar="N", help="only every Nth problem")
        parser.add_argument("--match", action="append", metavar="GLOB", help="only these names; may be repeated")
        if self.own_checker:
            own = shlex.join([sys.executable, str(ROOT / "benchmarks" / self.own_checker)])
            parser.add_argument("--checker", nargs="?", const=own, metavar="COMMAND",
                                help=f"check the proofs (default: benchmarks/{self.own_checker})")
        else:
            parser.add_argument("--checker", metavar="COMMAND", help="check the proofs with this command")
        parser.add_argument("--check-timeout", type=campaign.positive, default=30, metavar="S", help="default: 30")
        parser.add_argument("-o", "--out", type=Path, metavar="DIR", help=f"default: results/{self.suite.name}")

    def run(self, args: Namespace) -> int:
        suite = self.suite
        problems, folder, command = chosen(suite, args), args.data or suites.default_folder(suite), command_of(args)
        checker = configurations.words_of(args.checker) if args.checker else []
        if checker:
            provenance.locate(checker[0])
        suites.fetch(problems, folder)
        limits = Limits(campaign.wall_seconds(args, counts_ticks=True), args.memory)
        # The same command on the same executable resumes.
        setup = json.dumps([command[1:], provenance.digest(Path(command[0])), asdict(limits)])
        out = (args.out or RESULTS / suite.name) / hashlib.sha256(setup.encode()).hexdigest()[:12]
        out.mkdir(parents=True, exist_ok=True)
        results = {record["problem"]: Result(**record) for record in read_records(out / "rows.jsonl")}

        def complete(problem: Listed) -> None:
            name, path = problem.pin.name, problem.path(folder)
            result = results.get(name) or suites.solve(command, problem, path, limits, out / f"{name}.txt")
            if checker and result.answer in suite.answers and result.check in ("", "undecided"):
                result = suites.checked(result, checker, path, Limits(args.check_timeout, args.memory),
                                        out / f"{name}.txt")
            if results.get(name) != result:
                results[name] = result
                append_record(out / "rows.jsonl", asdict(result))

        parallel.each(complete, problems, args.jobs, suite.name)
        print(suites.score(suite, problems, results, campaign.wall_seconds(args, counts_ticks=False)))
        print(f"the answers and proofs are in {out}")
        faults = suites.faults(problems, results)
        print("".join(f"{fault}\n" for fault in faults), end="")
        return int(bool(faults))


class Termination(SuiteCommand):
    """fetch and run the problems of the Termination Competition, and score them beside the recorded peers"""

    suite = suites.TERMINATION
    own_checker = "check-termination"


class Vmt(SuiteCommand):
    """fetch and run invariant problems in VMT-LIB, and score them beside the recorded times on their Horn form"""

    suite = suites.VMT
