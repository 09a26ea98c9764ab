"""Gets files from git repositories."""
import subprocess
from collections.abc import Iterable, Sequence
from pathlib import Path

from . import pins
from .base import UsageError
from .pins import Pin, Repository

SHOWN_MISMATCHES = 10


def checkout(repository: Repository, folder: Path, patterns: Iterable[str]) -> Path:
    """Checks out, and where the server allows it downloads, only the files that match."""
    steps = [["init", "--quiet"],
             ["remote", "add", "--", "origin", repository.url],
             ["fetch", "--quiet", "--depth=1", "--filter=blob:none", "origin", repository.commit],
             ["sparse-checkout", "set", "--no-cone", "--stdin"],
             ["-c", "core.autocrlf=false", "checkout", "--quiet", "FETCH_HEAD"]]
    print(f"fetching {repository.url} at {repository.commit}")
    git, wanted = ["git", f"--git-dir={folder.resolve() / '.git'}", f"--work-tree={folder.resolve()}"], list(patterns)
    folder.mkdir()
    for step in steps:
        finished = subprocess.run([*git, *step], input="\n".join(wanted), capture_output=True, text=True)
        if finished.returncode != 0:
            raise UsageError(f"cannot fetch {repository.url}: {finished.stderr.strip()}")
    return folder


def metadata_of(source: Path) -> Path:
    return source.with_suffix(".yml")


def verified(listed: Sequence[Pin], work: Path) -> dict[str, Path]:
    """The file of each problem, under `work`, with its metadata beside it if there is any."""
    for name in sorted({pin.repository for pin in listed}):
        sources = [Path("/", pin.source) for pin in listed if pin.repository == name]
        checkout(pins.repository(name), work / name, map(str, [*sources, *map(metadata_of, sources)]))
    found = {pin.name: work / pin.repository / pin.source for pin in listed}
    if mismatches := [text for pin in listed if (text := pin.mismatch(found[pin.name]))]:
        raise UsageError("\n  ".join([f"{len(mismatches)} of {len(listed)} problems are not as listed in {pins.SETS}:",
                                      *mismatches[:SHOWN_MISMATCHES]]))
    return found
