#!/usr/bin/env python3
"""Runs the generators of the tests on more seeds, against $TRAWL, and saves a report of each failure."""
import argparse
import itertools
import math
import subprocess
import sys
import time
from collections import Counter, defaultdict
from functools import partial
from pathlib import Path

sys.path.append(str(Path(__file__).resolve().parents[2]))

from judge import BATCH, Judge  # noqa: E402
from problems import KINDS, generate  # noqa: E402
from profiles import PROFILES  # noqa: E402
from shrink import report, shrunk  # noqa: E402
from theory_terms import THEORIES  # noqa: E402
from theory_trials import MODES, engines, horn_trial, quantified_trial, script_trial  # noqa: E402

GENERATORS = [*THEORIES, "programs", *PROFILES]


def arguments():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("first", type=int, help="the first seed")
    parser.add_argument("count", type=int, help="the number of seeds")
    parser.add_argument("--kinds", nargs="+", choices=[*KINDS, "quantified"], default=[*KINDS, "quantified"])
    parser.add_argument("--theories", nargs="+", choices=[*GENERATORS, "profiles"], default=GENERATORS,
                        help="the generators; profiles stands for all those of profiles.py")
    parser.add_argument("--check", action="store_true", help="run everything with --check; a rejection is a failure")
    parser.add_argument("--self-check", action="store_true", help="run everything with solver.self-check")
    parser.add_argument("--read-back", type=int, default=5, metavar="N",
                        help="read back the witness of one in N problems of a profile (default: %(default)s)")
    parser.add_argument("--shrink", type=int, default=300, metavar="N",
                        help="attempts to make each failing problem of a profile smaller (default: %(default)s)")
    parser.add_argument("--minutes", type=float, default=math.inf, help="start nothing after this time")
    parser.add_argument("--out", type=Path, default=Path(), help="the folder for reports")
    return parser.parse_args()


class Fuzzer:
    def __init__(self, options):
        self.options, self.counts = options, defaultdict(Counter)
        self.flags = MODES["check"] * options.check + MODES["self-check"] * options.self_check
        self.trials = {"script": script_trial, "quantified": quantified_trial,
                       "horn": partial(horn_trial, names=engines())}

    def save(self, generator, name, text):
        self.counts[generator]["failures"] += 1
        self.options.out.mkdir(parents=True, exist_ok=True)
        (self.options.out / name).write_text(text)
        print("failed:", self.options.out / name, flush=True)

    def try_theory(self, kind, theory, seed):
        try:
            self.counts[theory]["answers"] += self.trials[kind](theory, seed, self.flags)
        except (AssertionError, subprocess.TimeoutExpired) as failure:
            self.save(theory, f"{kind}-{theory}-{seed}.txt", f"{failure}\n")

    def try_profile(self, kind, profile, seeds):
        judge = Judge(self.flags, self.options.read_back)
        for failure in judge([generate(kind, profile, seed) for seed in seeds]):
            small = shrunk(failure, Judge(self.flags, failure.kind != "wrong answer"), self.options.shrink)
            self.save(profile, f"{failure.problem.name}.smt2", report(small, judge.command))
        self.counts[profile] += judge.counts

    def work(self):
        """The problems of a profile are small, so each seed stands for a batch of them."""
        options = self.options
        names = [each for name in options.theories for each in (PROFILES if name == "profiles" else [name])]
        for seed in range(options.first, options.first + options.count):
            for name, kind in itertools.product(names, options.kinds):
                if name in PROFILES and kind in PROFILES[name].kinds.split():
                    yield partial(self.try_profile, kind, name, range(seed * BATCH, (seed + 1) * BATCH))
                elif (name in THEORIES and kind in self.trials) or (name, kind) == ("programs", "horn"):
                    yield partial(self.try_theory, kind, name, seed)
            print(f"seed {seed} is done", flush=True)


def main():
    fuzzer, start = Fuzzer(arguments()), time.monotonic()
    for piece in fuzzer.work():
        if time.monotonic() - start > 60 * fuzzer.options.minutes:
            break
        piece()
    for name, counts in fuzzer.counts.items():
        print(f"{name}: {', '.join(f'{count} {what}' for what, count in sorted(counts.items()))}")
    return any(counts["failures"] for counts in fuzzer.counts.values())


if __name__ == "__main__":
    sys.exit(main())
