"""The command line. Exit status: 0, 1 after a fault, 2 for wrong usage, 130 when interrupted."""
import signal
import sys
from argparse import ArgumentParser, Namespace
from typing import Protocol

from . import chc_commands, queries_command, smt_commands, suite_commands, tracks_command
from .base import UsageError
from .process import Interrupted


class Command(Protocol):
    def declare(self, parser: ArgumentParser) -> None: ...

    def run(self, args: Namespace) -> int: ...


COMMANDS: dict[str, Command] = {
    "reproduce": chc_commands.Reproduce(),
    "tracks": tracks_command.Tracks(),
    "fetch": chc_commands.Fetch(),
    "run": chc_commands.RunCommand(),
    "show": chc_commands.Show(),
    "check": chc_commands.Check(),
    "compare": chc_commands.Compare(),
    "report": chc_commands.Report(),
    "record": chc_commands.Record(),
    "ablate-chc": chc_commands.Ablate(),
    "termination": suite_commands.Termination(),
    "vmt": suite_commands.Vmt(),
    "smt": smt_commands.Ratio(),
    "queries": queries_command.Queries(),
    "rounds": smt_commands.Rounds(),
    "ablate-smt": smt_commands.Ablate(),
    "task": chc_commands.Task(),
}


def main(arguments: list[str]) -> int:
    parser = ArgumentParser(prog="./dev bench", description="See docs/benchmarks.md.")
    subparsers = parser.add_subparsers(dest="name", required=True, metavar="COMMAND")
    for name, command in COMMANDS.items():
        command.declare(subparsers.add_parser(name, help=command.__doc__, description=command.__doc__))
    args = parser.parse_args(arguments, Namespace(bare=len(arguments) == 1))
    for ending in (signal.SIGTERM, signal.SIGHUP):
        if signal.getsignal(ending) != signal.SIG_IGN:
            signal.signal(ending, signal.default_int_handler)
    try:
        return COMMANDS[args.name].run(args)
    except (UsageError, OSError) as error:
        print(f"error: {error}", file=sys.stderr)
        return 2
    except (KeyboardInterrupt, Interrupted):
        print("interrupted; the results so far are kept, and the same command resumes", file=sys.stderr)
        return 130
