"""Fails if the folders of solver/ and src/ include each other, directly or not. Part of ./dev lint."""
import graphlib
import re
import sys
from pathlib import Path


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


if __name__ == "__main__":
    if cycle := cycle_in(Path(__file__).resolve().parents[1]):
        sys.exit("these folders include each other: " + " -> ".join(cycle))
