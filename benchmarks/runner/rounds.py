"""Whether a call costs more, and memory grows, with the number of frames popped before it."""
import random
import tempfile
from collections.abc import Iterator
from pathlib import Path

from .base import table
from .process import Limits
from .smt import time_script

STEPS = 10
KINDS = ("same", "fresh")


def declarations(names: list[str]) -> Iterator[str]:
    return (f"(declare-const {name} Int)" for name in names)


def generate(rounds: int, kind: str) -> tuple[str, list[str]]:
    """A script and its answers. Each round asks how far a counter gets in a few steps of two sizes.

    Its constants differ from round to round. Kind "fresh" also declares new variables in each, "same" does not.
    """
    generator = random.Random(0)
    shared = [f"x{step}" for step in range(STEPS + 1)]
    lines, answers = ["(set-logic QF_LIA)", *declarations(shared)], []
    for number in range(rounds):
        names = [f"{name}_{number}" for name in shared] if kind == "fresh" else shared
        start, small = generator.randrange(10**6), generator.randrange(1, 1000)
        large = small + generator.randrange(1, 1000)
        lines += ["(push 1)", *declarations(names if kind == "fresh" else []), f"(assert (= {names[0]} {start}))"]
        for before, after in zip(names, names[1:]):
            lines.append(f"(assert (<= {small} (- {after} {before}) {large}))")
            lines.append(f"(assert (or (= {after} (+ {before} {small})) (= {after} (+ {before} {large}))))")
        beyond = generator.random() < 0.5
        target = start + STEPS * large + (1 if beyond else -generator.randrange(STEPS * (large - small)))
        lines += [f"(assert (>= {names[-1]} {target}))", "(check-sat)", "(pop 1)"]
        answers.append("unsat" if beyond else "sat")
    return "\n".join(lines) + "\n", answers


def print_growth(command: list[str], counts: list[int], limits: Limits, repeat: int) -> int:
    """Returns the exit status."""
    lines, status = [], 0
    with tempfile.TemporaryDirectory(prefix="trawl-bench-") as folder:
        script = Path(folder, "rounds.smt2")
        for kind in KINDS:
            costs = []
            for rounds in counts:
                text, answers = generate(rounds, kind)
                script.write_text(text)
                timing = time_script(command, script, limits, repeat, memory=True)
                if timing.answers != answers or timing.failure:
                    print(f"{kind}, {rounds} rounds: {timing.failure or 'WRONG ANSWER'}")
                    status = 1
                    break
                costs.append(max(timing.cpu, 1e-4) / rounds)
                lines.append([kind, rounds, f"{1000 * costs[-1]:.3f}", f"{costs[-1] / costs[0]:.2f}",
                              f"{timing.megabytes:.1f}", f"{len(text) / (1 << 20):.1f}"])
    print(table(["Variables", "Rounds", "ms a round", "Growth", "Peak MB", "Script MB"], lines))
    return status
