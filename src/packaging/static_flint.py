"""usage: static_flint.py SOURCE FOLDER JOBS USER...

Makes FOLDER/libflint.a of those files of FLINT 2 that the objects and archives USER... need: a small part of it.
SOURCE must be the source of the installed FLINT, since the installed headers give the configuration.
"""
import os
import re
import shlex
import subprocess
import sys
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

COMPILER = shlex.split(os.environ.get("CC", "cc"))
# Without FLINT's own -mpopcnt, which the first x86-64 processors lack.
FLAGS = ["-O2", "-w", "-pipe", "-ffunction-sections", "-fdata-sections", "-I/usr/include/flint"]
# A name that a line declares or defines at file level. The variants of LLL put their heads in a macro.
HEAD = re.compile(r"^(?:#define FUNC_HEAD )?(?:\w[\w \t*]*?[ \t*])??\**(\w+)\s*[(\[=;]", re.MULTILINE)


def output(*command: str | Path) -> str:
    return subprocess.run(command, stdout=subprocess.PIPE, text=True, check=True).stdout


def symbols(*arguments: str | Path) -> set[str]:
    return set(output("nm", "--quiet", "--extern-only", "--just-symbols", *arguments).split())


def index(source: Path) -> dict[str, set[Path]]:
    """For each name, the files that may define it."""
    files = [*source.glob("*.c"), *source.glob("*/*.c"), source / "fmpz/link/fmpz_single.c"]
    candidates = defaultdict(set)
    for file in files:
        if file.parent.name not in ("examples", "test", "profile") and not file.parent.name.endswith("_templates"):
            for name in HEAD.findall(file.read_text(errors="replace")):
                candidates[name].add(file.relative_to(source))
    return candidates


def compile_file(source: Path, file: Path, folder: Path) -> Path:
    target = folder / "-".join(file.with_suffix(".o").parts)
    if not target.exists():
        subprocess.run([*COMPILER, *FLAGS, "-c", file, "-o", target.with_suffix(".part")], cwd=source, check=True)
        target.with_suffix(".part").rename(target)
    return target


def build(source: Path, folder: Path, jobs: int, users: list[str]) -> None:
    of_flint = symbols("--dynamic", "--defined-only", output(*COMPILER, "-print-file-name=libflint.so").strip())
    candidates = index(source)
    members: list[Path] = []
    defined: set[str] = set()
    wanted = symbols("--undefined-only", *users) & of_flint
    with ThreadPoolExecutor(jobs) as pool:
        while missing := wanted - defined:
            files = sorted({file for name in missing for file in candidates[name]})
            for member in pool.map(lambda file: compile_file(source, file, folder), files):
                offered = symbols("--defined-only", member)
                if offered & missing - defined:
                    members.append(member)
                    defined |= offered
                    wanted |= symbols("--undefined-only", member) & of_flint
            if missing - defined:
                sys.exit(f"No file of {source} was found to define {', '.join(sorted(missing - defined))}.")
    (folder / "libflint.a").unlink(missing_ok=True)
    output("ar", "rcsD", folder / "libflint.a", *members)


if __name__ == "__main__":
    if len(sys.argv) < 5:
        sys.exit(__doc__)
    build(Path(sys.argv[1]).resolve(), Path(sys.argv[2]).resolve(), int(sys.argv[3]), sys.argv[4:])
