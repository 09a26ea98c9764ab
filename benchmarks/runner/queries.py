"""Records an engine's solver calls as incremental scripts, a second workload for the SMT benchmark."""
import gzip
import re
import tempfile
from pathlib import Path

from .base import VERDICTS, answers_in
from .problems import Problem
from .process import Limits, measure


def record(command: list[str], problem: Problem, limits: Limits, out: Path) -> int:
    """Writes out/NAME.smt2.gz, if the engine finished any check, and returns the number of checks."""
    with tempfile.TemporaryDirectory(prefix="trawl-bench-") as folder:
        dump = Path(folder, "queries.smt2")
        measured = measure([*command, "--jobs", "1", "--timeout", f"{limits.seconds:g}", "--dump-queries", str(dump),
                            problem.path], Limits(limits.seconds + 10, limits.megabytes))
        script = dump.read_text() if dump.exists() else ""
    ends = [match.end() for match in re.finditer(r"^\(check-sat.*\)\n", script, re.MULTILINE)]
    if not set(answers_in(measured.stdout)) & set(VERDICTS):
        ends = ends[:-1]  # the limit may have interrupted the last one
    target = out / f"{problem.name}.smt2.gz"
    target.unlink(missing_ok=True)
    if ends:
        target.write_bytes(gzip.compress(script[:ends[-1]].encode(), compresslevel=1, mtime=0))
    return len(ends)
