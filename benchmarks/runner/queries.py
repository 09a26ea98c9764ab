"""Records an engine's solver calls as incremental scripts, the workload of the SMT benchmark."""
import gzip
import re
import tempfile
from dataclasses import dataclass
from pathlib import Path

from .base import VERDICTS, answers_in
from .problems import Problem
from .process import Limits, measure


@dataclass(frozen=True)
class Dump:
    problem: str
    checks: int
    repeatable: bool  # neither the clock, nor memory, nor a crash ended the engine


def script_path(problem: Problem, out: Path) -> Path:
    return out / f"{problem.name}.smt2.gz"


def record(command: list[str], problem: Problem, limits: Limits, out: Path) -> Dump:
    """Writes the problem's script, if the engine finished any check."""
    with tempfile.TemporaryDirectory(prefix="trawl-bench-") as folder:
        dump = Path(folder, "queries.smt2")
        measured = measure([*command, "--jobs", "1", "--timeout", f"{limits.seconds:g}", "--dump-queries", str(dump),
                            problem.path], Limits(limits.seconds + 10, limits.megabytes))
        script = dump.read_text() if dump.exists() else ""
    ends = [match.end() for match in re.finditer(r"^\(check-sat.*\)\n", script, re.MULTILINE)]
    if not set(answers_in(measured.stdout)) & set(VERDICTS):
        ends = ends[:-1]  # the limit may have interrupted the last one
    target = script_path(problem, out)
    target.unlink(missing_ok=True)
    if ends:
        target.write_bytes(gzip.compress(script[:ends[-1]].encode(), compresslevel=1, mtime=0))
    stopped = measured.exceeded or measured.exit_status != 0 or measured.wall >= limits.seconds
    return Dump(problem.name, len(ends), repeatable=not stopped and "memory limit" not in measured.stderr)
