#!/usr/bin/env python3
"""Runs the generators of the tests on more seeds, against $TRAWL, and saves a report of each failure."""
import argparse
import itertools
import math
import subprocess
import sys
import time
from collections import Counter
from functools import partial
from pathlib import Path

from theory_terms import THEORIES
from theory_trials import engines, horn_trial, quantified_trial, script_trial


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("first", type=int, help="the first seed")
    parser.add_argument("count", type=int, help="the number of seeds")
    parser.add_argument("--kinds", nargs="+", choices=["script", "quantified", "horn"])
    parser.add_argument("--theories", nargs="+", choices=[*THEORIES, "programs"], default=[*THEORIES, "programs"])
    parser.add_argument("--minutes", type=float, default=math.inf, help="start no seed after this time")
    parser.add_argument("--out", type=Path, default=Path(), help="the folder for reports")
    options = parser.parse_args()
    trials = {"script": script_trial, "quantified": quantified_trial, "horn": partial(horn_trial, names=engines())}
    counts, start = Counter(), time.monotonic()
    for seed in range(options.first, options.first + options.count):
        if time.monotonic() - start > 60 * options.minutes:
            break
        for kind, theory in itertools.product(options.kinds or trials, options.theories):
            if theory == "programs" and kind != "horn":
                continue
            try:
                counts[kind] += trials[kind](theory, seed)
            except (AssertionError, subprocess.TimeoutExpired) as failure:
                counts["failures"] += 1
                report = options.out / f"{kind}-{theory}-{seed}.txt"
                report.write_text(f"{failure}\n")
                print("failed:", report)
        print(f"seed {seed}; answers so far: {dict(counts)}", flush=True)
    return counts["failures"] > 0


if __name__ == "__main__":
    sys.exit(main())
