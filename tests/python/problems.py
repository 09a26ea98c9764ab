"""Problems that several test files use."""
import os
import subprocess
import sys
from pathlib import Path

from trawl import HornSolver, Ints, IntSort, Predicate

SOURCE = Path(__file__).resolve().parents[2]
EXAMPLES = SOURCE / "benchmarks/examples"

x, y, z = Ints("x y z")
P = Predicate("P", IntSort(), IntSort())

# The cheap invariants would answer so small a problem before any engine or part is asked.
TRL_ALONE = {"engine": "trl", "jobs": 1, "invariants_first": False}
# On safe clauses with an unbounded loop, this never ends.
ENDLESS = {"engine": "bmc", "jobs": 1, "invariants_first": False}


def doubling(error, **options):
    """While x counts up from 0, y is twice as much."""
    solver = HornSolver(**options)
    solver.add_rule(P(0, 0), name="start")
    solver.add_rule(P(x + 1, y + 2), P(x, y), name="step")
    solver.add_query(P(x, y), error, name="error")
    return solver


def run_python(program):
    """In an interpreter of its own, with this module's names."""
    path = os.pathsep.join([str(Path(__file__).parent), *sys.path])
    return subprocess.run([sys.executable, "-c", "from problems import *\n" + program], capture_output=True, text=True,
                          env=os.environ | {"PYTHONPATH": path}, timeout=300)
