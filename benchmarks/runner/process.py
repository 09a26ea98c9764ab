"""Runs one command under limits of time and memory, and measures it."""
import contextlib
import os
import signal
import subprocess
import tempfile
import threading
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import psutil

POLL_SECONDS = 0.2
MEGABYTE = 1 << 20

# Set when the user interrupts: every running command is killed, and yields no measurement.
interrupted = threading.Event()


class Interrupted(Exception):
    pass


@dataclass(frozen=True)
class Limits:
    seconds: float
    megabytes: int


@dataclass(frozen=True)
class Measurement:
    stdout: str
    stderr: str
    exit_status: int  # 128 + N after signal N
    exceeded: str  # "timeout", "memout", or empty
    wall: float
    cpu: float
    megabytes: float


class Watchdog(threading.Thread):
    """Kills `pid` and its descendants at a limit. It watches resident memory: address space says little of threads."""

    def __init__(self, pid: int, limits: Limits, spare_root: bool) -> None:
        super().__init__(daemon=True)
        self.root = psutil.Process(pid)
        self.spare_root = spare_root
        self.limits = limits
        self.finished = threading.Event()
        self.exceeded = ""

    def run(self) -> None:
        deadline = time.monotonic() + self.limits.seconds
        while not self.finished.wait(min(POLL_SECONDS, max(deadline - time.monotonic(), 0.005))):
            with contextlib.suppress(psutil.NoSuchProcess):
                family = self.root.children(recursive=True) + ([] if self.spare_root else [self.root])
                if time.monotonic() >= deadline:
                    self.exceeded = self.exceeded or "timeout"
                elif sum(member.memory_info().rss for member in family) > self.limits.megabytes * MEGABYTE:
                    self.exceeded = "memout"
                if self.exceeded or interrupted.is_set():
                    for member in family:
                        member.kill()


def measure(command: Sequence[str], limits: Limits, stdin: Path = Path(os.devnull), memory: bool = True) -> Measurement:
    """A direct child's peak memory would include Python's own, so GNU time stands in between.

    That costs a few milliseconds of CPU time. With `memory` off there is no such cost, and no peak is reported.
    """
    if interrupted.is_set():
        raise Interrupted
    with tempfile.TemporaryDirectory(prefix="trawl-bench-") as folder:
        out, err, peak = (Path(folder, name) for name in ("out", "err", "peak"))
        wrapped = ["time", "--quiet", "--format=%M", f"--output={peak}", "--", *command] if memory else command
        with stdin.open("rb") as source, out.open("wb") as stdout, err.open("wb") as stderr:
            start = time.monotonic()
            child = subprocess.Popen(wrapped, stdin=source, stdout=stdout, stderr=stderr, start_new_session=True)
        watchdog = Watchdog(child.pid, limits, spare_root=memory)
        watchdog.start()
        _, status, usage = os.wait4(child.pid, 0)
        wall = time.monotonic() - start
        child.returncode = os.waitstatus_to_exitcode(status)
        watchdog.finished.set()
        with contextlib.suppress(ProcessLookupError):
            os.killpg(child.pid, signal.SIGKILL)
        # Only a signal from outside, such as a scheduler's, ends the wrapper itself.
        if interrupted.is_set() or (memory and child.returncode < 0):
            raise Interrupted
        return Measurement(
            stdout=out.read_text(errors="replace"),
            stderr=err.read_text(errors="replace"),
            exit_status=child.returncode if child.returncode >= 0 else 128 - child.returncode,
            exceeded=watchdog.exceeded,
            wall=round(wall, 4),
            cpu=round(usage.ru_utime + usage.ru_stime, 4),
            megabytes=round(int(peak.read_text()) / 1024, 1) if memory else 0,
        )
