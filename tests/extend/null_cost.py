"""null_cost.py PROGRAM TICKS PROBLEM...: what each kind of part costs if it does what a built-in one does.

PROGRAM is an optimised build of this folder. Valgrind counts the instructions, without those of starting the program.
A "!" marks two runs whose ticks differ, and "-" a part that did not run. KINDS in the environment picks some kinds.
"""
import json
import os
import re
import subprocess
import sys

# For each kind: the arguments of both runs, those of the built-in one, and those of the part. Both set an
# option, since reading one costs as much as a part does in a short run.
EXPERIMENTS = {
    "pivot": ("--engine bmc", "simplex.pivot=bland", "simplex.pivot=null"),
    "branch": ("--engine trl", "lia.branch=first", "lia.branch=null"),
    "decision": ("--engine bmc search.hints=false", "search.phase=first", "search.phase=null"),
    "cut": ("--engine trl", "cut.null=false", "cut.null=true"),
    "hook": ("--engine trl", "hook.null=false", "hook.null=true"),
    "sip": ("--engine trl", "project.sip=solver", "project.sip=null"),
    "mbp": ("--engine trl", "project.mbp=cooper", "project.mbp=null"),
    "tp": ("--engine trl", "trl.tp=recurrences", "trl.tp=null"),
    "interpolator": ("--engine imc", "solver.interpolate=built-in", "solver.interpolate=null"),
    "generaliser": ("--engine pdr", "pdr.generalise=built-in", "pdr.generalise=null"),
    "pass": ("--engine pdr", "simplify.null=false", "simplify.null=true"),
}


def run(program: str, arguments: list[str]) -> tuple[int, dict[str, int]]:
    """The instructions, and the counts of --stats."""
    valgrind = ["valgrind", "--tool=cachegrind", "--cache-sim=no", "--cachegrind-out-file=/dev/null"]
    errors = subprocess.run([*valgrind, program, *arguments], capture_output=True, text=True, check=True).stderr
    counts = [json.loads(line)["counts"] for line in errors.splitlines() if line.startswith("{")]
    return int(re.findall(r"I +refs: +([\d,]+)", errors)[0].replace(",", "")), counts[0] if counts else {}


def main(program: str, ticks: str, *problems: str) -> None:
    start, _ = run(program, ["--version"])
    common = ["--jobs", "1", "--ticks", ticks, "--stats=json", "invariants.first=false", "portfolio.check=false"]
    for kind in os.environ.get("KINDS", " ".join(EXPERIMENTS)).split():
        both, built_in, part = EXPERIMENTS[kind]
        cells = []
        for problem in problems:
            (old, before), (new, after) = (run(program, [*common, *both.split(), own, problem])
                                           for own in (built_in, part))
            ran = any(count for name, count in after.items() if name.endswith("extend.null.calls"))
            mark = "!" * (before["total.ticks"] != after["total.ticks"])
            cells.append(f"{(new - old) / (old - start):+7.1%}{mark:1}" if ran else f"{'-':>7} ")
        print(f"{kind:13}", *cells, flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
