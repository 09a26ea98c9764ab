"""Opens or resumes a run, and turns one execution of a solver into a row."""
import contextlib
import datetime
import hashlib
import json
import re
import shutil
from dataclasses import asdict
from pathlib import Path
from typing import Any

from . import provenance
from .base import VERDICTS, UsageError, answers_in, last_line
from .configurations import Configuration
from .problems import Problem, uncompressed
from .process import Limits, Measurement, measure
from .results import TICK_LIMIT, Row, Run, Setup, load_run

# How long a solver that keeps its own time limit may take to wind up. A late answer still counts as a timeout.
GRACE_SECONDS = 1.0


def folder_name(name: str) -> str:
    if re.fullmatch(r"\w[\w-]{0,60}", name):
        return name
    return "-".join(re.findall(r"\w+", name))[:60] + "-" + hashlib.sha256(name.encode()).hexdigest()[:6]


def open_run(out: Path, configuration: Configuration, trawl: str, limits: Limits, ticks: int, cores: int,
             data: Path) -> Run:
    """Keeps a copy of trawl with the results, so that a rebuild cannot change a run half way."""
    program = provenance.locate((configuration.trawl or trawl) if configuration.is_trawl else configuration.command[0])
    setup = Setup(configuration.name, configuration.command, provenance.digest(program), limits.seconds,
                  limits.megabytes, cores, str(data.resolve()), ticks)
    folder = out / folder_name(configuration.name)
    if (folder / "run.json").exists():
        run = load_run(folder)
        if changed := [key for key, value in asdict(setup).items() if value != getattr(run.setup, key)]:
            raise UsageError(f"cannot resume {folder}: it differs in {', '.join(changed)}. "
                             "Use another --out, or --fresh")
    else:
        run = Run(folder, setup, provenance.commit(), datetime.datetime.now(datetime.UTC).isoformat())
        run.save_header()
    if configuration.is_trawl and not (folder / "trawl").exists():
        Path(shutil.copy(program, folder / "trawl.partial")).replace(folder / "trawl")
    return run


def split_statistics(stderr: str) -> tuple[dict[str, Any], str]:
    """The JSON object in `stderr`, if any, and the rest."""
    statistics: dict[str, Any] = {}
    if starts := [match.start() for match in re.finditer(r"^\{", stderr, re.MULTILINE)]:
        with contextlib.suppress(json.JSONDecodeError):
            statistics, end = json.JSONDecoder().raw_decode(stderr, starts[-1])
            stderr = stderr[:starts[-1]] + stderr[end:]
    return statistics, stderr


def winner_in(statistics: dict[str, Any]) -> str:
    tables = [statistics, *(value for value in statistics.values() if isinstance(value, dict))]
    return next((str(table["winner"]) for table in tables if "winner" in table), "")


def status_of(measured: Measurement, answer: str, seconds: float) -> str:
    if measured.exceeded:
        return measured.exceeded
    if measured.exit_status != 0:
        return "crash"
    if measured.wall >= seconds:
        return "timeout"
    return "solved" if answer in VERDICTS else "unknown"


def command_line(run: Run, file: Path) -> list[str]:
    setup = run.setup
    values = {"trawl": run.folder.resolve() / "trawl", "timeout": f"{setup.seconds:g}", "memory": setup.megabytes,
              "cores": setup.cores, "ticks": setup.ticks, "file": file}
    words = setup.command if any("{file}" in word for word in setup.command) else [*setup.command, "{file}"]

    def fill(match: re.Match[str]) -> str:
        return str(values.get(match[1], match[0]))

    return [re.sub(r"\{(\w+)\}", fill, word) for word in words]


def solve(run: Run, problem: Problem) -> Row:
    setup = run.setup
    grace = GRACE_SECONDS if any("{timeout}" in word for word in setup.command) else 0
    # Not every peer reads .gz.
    path = Path(problem.path)
    with contextlib.nullcontext(path) if setup.command[0] == "{trawl}" else uncompressed(path) as file:
        measured = measure(command_line(run, file), Limits(setup.seconds + grace, setup.megabytes))
    answer = next(iter(answers_in(measured.stdout)), "unknown")
    status = status_of(measured, answer, setup.seconds)
    if status == "solved" and "--witness" in setup.command:
        run.witness_path(problem.name).parent.mkdir(exist_ok=True)
        run.witness_path(problem.name).write_text(measured.stdout)
    statistics, remarks = split_statistics(measured.stderr)
    message = last_line(remarks)
    if status == "unknown" and TICK_LIMIT in remarks:
        status, message = "timeout", TICK_LIMIT
    if status == "crash" and not message:
        message = last_line(measured.stdout)
    return Row(problem.name, problem.path, problem.family, problem.expected, answer, status, measured.wall,
               measured.cpu, measured.megabytes, measured.exit_status, message, winner_in(statistics),
               provenance.machine(), statistics)
