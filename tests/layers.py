"""Fails if the folders of solver/ and src/ include each other, directly or not, or if the kernel shares code with the
search. Part of ./dev lint."""
import graphlib
import re
import sys
from pathlib import Path

# All of the project that these layers may include.
SEALED = {"src/syntax": ("src/syntax/",), "src/kernel": ("src/kernel/", "src/syntax/")}


def dependencies(root: Path) -> dict[str, set[str]]:
    """For each folder, those that it includes. The layers that hold the folders count as well."""
    graph: dict[str, set[str]] = {}
    for source in sorted(path for top in ("solver", "src") for path in (root / top).rglob("*.[ch]pp")):
        own = source.parent.relative_to(root).parts
        for name in re.findall(r'^#include "((?:solver|src)/.*)"', source.read_text(), re.MULTILINE):
            other = Path(name).parent.parts
            for depth, suffix in ((1, "/**"), (2, "/**"), (None, "")):
                if own[:depth] != other[:depth] and (depth is None or min(len(own), len(other)) >= depth):
                    graph.setdefault("/".join(own[:depth]) + suffix, set()).add("/".join(other[:depth]) + suffix)
    return graph


def cycle_in(root: Path) -> list[str]:
    try:
        graphlib.TopologicalSorter(dependencies(root)).prepare()
    except graphlib.CycleError as error:
        return list(reversed(error.args[1]))
    return []


def leaks_in(root: Path) -> list[str]:
    """What the sealed layers include and must not. A name in angle brackets counts if it leads into the project."""
    leaks = []
    for layer, allowed in SEALED.items():
        for source in sorted((root / layer).rglob("*.[ch]pp")):
            for mark, name in re.findall(r'^\s*#\s*include\s*(["<])([^">]*)', source.read_text(), re.MULTILINE):
                is_ours = mark == '"' or name.startswith(("solver/", "src/", "tests/", "trawl/"))
                if ".." in name or (is_ours and not name.startswith(allowed)):
                    leaks.append(f"{source.relative_to(root)} includes {name}")
    return leaks


if __name__ == "__main__":
    if found := leaks_in(Path(__file__).resolve().parents[1]):
        sys.exit("the kernel must share nothing with the search: " + "; ".join(found))
    if cycle := cycle_in(Path(__file__).resolve().parents[1]):
        sys.exit("these folders include each other: " + " -> ".join(cycle))
