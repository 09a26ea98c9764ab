"""Runs the waiting problems as a Slurm job array. The results folder must be on a file system that the nodes share."""
import json
import math
import shlex
import subprocess
import sys
import tempfile
from dataclasses import asdict
from pathlib import Path

from . import provenance
from .base import ROOT, UsageError
from .execute import GRACE_SECONDS, solve
from .problems import Problem
from .results import Run, load_run

RUNNER_MEGABYTES = 200
SPARE_MINUTES = 2


def submit(run: Run, problems: list[Problem], tasks: int, sbatch_arguments: list[str]) -> None:
    """Waits for the array, then adds its rows to `run`."""
    provenance.locate("sbatch")
    tasks = min(tasks, len(problems))
    batch = Path(tempfile.mkdtemp(prefix="slurm-", dir=run.folder)).resolve()
    (batch / "plan.json").write_text(json.dumps([[asdict(p) for p in problems[task::tasks]] for task in range(tasks)]))
    task_command = shlex.join(["env", f"PYTHONPATH={ROOT}", sys.executable, "-P", "-m", __package__, "task",
                               str(batch)])
    minutes = math.ceil(len(problems) / tasks) * (run.setup.seconds + 2 * GRACE_SECONDS) / 60 + SPARE_MINUTES
    finished = subprocess.run([
        "sbatch", "--wait", f"--array=0-{tasks - 1}", "--job-name=trawl-bench", f"--output={batch}/%a.log",
        f"--cpus-per-task={run.setup.cores}", f"--mem={run.setup.megabytes + RUNNER_MEGABYTES}M",
        f"--time={math.ceil(minutes)}", *sbatch_arguments, f'--wrap=exec {task_command} "$SLURM_ARRAY_TASK_ID"',
    ])
    run.rows = load_run(run.folder).rows
    if missing := [problem for problem in problems if problem.name not in run.rows]:
        raise UsageError(f"sbatch ended with status {finished.returncode} and {len(missing)} problems have no result. "
                         f"The logs are in {batch}; the same command submits the rest")


def run_task(batch: Path, index: int) -> None:
    """One element of the array. Slurm may start it again after a node fails."""
    run = load_run(batch.parent)
    for fields in json.loads((batch / "plan.json").read_text())[index]:
        problem = Problem(**fields)
        if problem.name not in run.rows:
            run.add(solve(run, problem), f"rows-{batch.name}-{index}.jsonl")
