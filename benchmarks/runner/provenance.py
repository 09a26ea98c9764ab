"""Where a result comes from: the commit, the program and the machine."""
import hashlib
import os
import platform
import re
import shutil
import subprocess
from pathlib import Path

import psutil

from .base import ROOT, UsageError


def locate(program: str) -> Path:
    found = shutil.which(program)
    if found is None:
        raise UsageError(f"{program} is not installed, or not executable")
    return Path(found).absolute()


def digest(path: Path) -> str:
    return hashlib.sha256(path.read_bytes()).hexdigest()[:16]


def short_digest(program: str) -> str:
    return digest(locate(program))[:8]


def commit() -> str:
    if not (ROOT / ".git").exists():
        return "unknown"
    described = subprocess.run(["git", "-C", ROOT, "describe", "--always", "--dirty"], capture_output=True, text=True)
    return described.stdout.strip() or "unknown"


def machine() -> str:
    model = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    memory = psutil.virtual_memory().total / (1 << 30)
    return f"{model[1] if model else platform.machine()}, {os.cpu_count()} cores, {memory:.0f} GiB, {platform.system()}"
