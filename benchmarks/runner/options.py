"""Trawl's table of options, as an executable prints it, and the variants of an ablation that follow from it."""
import fnmatch
import re
import subprocess
import tomllib
from collections.abc import Sequence
from dataclasses import dataclass

from . import provenance
from .base import ROOT, UsageError
from .configurations import TRAWL_ARGUMENTS, Configuration, table

WRONG_USAGE = 2


@dataclass(frozen=True)
class Option:
    name: str
    value: str
    help: str
    range: str  # "a|b|c" or "low..high"

    def alternatives(self) -> list[str]:
        """The other choices. A number has one only if its help says what 0 turns off."""
        values = ["0"] * ("(0:" in self.help) if ".." in self.range else self.range.split("|")
        return [f"{self.name}={value}" for value in values if value != self.value]


def listed(trawl: str, arguments: Sequence[str]) -> list[Option]:
    """With their values under the arguments. If Trawl refuses those, its message is raised."""
    done = subprocess.run([provenance.locate(trawl), "--list-options", *arguments], stdin=subprocess.DEVNULL,
                          capture_output=True, text=True)
    if done.returncode == WRONG_USAGE:
        raise UsageError(f"{' '.join(arguments)}: {done.stderr.strip()}")
    return [Option(*found) for found in re.findall(r"^ *([\w.-]+)=(\S+) +(.*) \[(\S+)\]$", done.stdout, re.MULTILINE)]


def own_arguments(configuration: Configuration) -> list[str]:
    """Without the runner's limits, and with a number for each placeholder."""
    words = configuration.command[1:len(configuration.command) - len(TRAWL_ARGUMENTS)]
    return [re.sub(r"\{(timeout|memory|cores|ticks)\}", "1", word) for word in words if word != "{file}"]


def validate(configurations: Sequence[Configuration], trawl: str) -> None:
    """A mistyped option would show as a crash on every problem. Those of configurations.toml are taken as right."""
    for configuration in configurations:
        if configuration.is_trawl and configuration.name not in table():
            if arguments := own_arguments(configuration):
                listed(configuration.trawl or trawl, arguments)


def default_patterns(kind: str, arguments: Sequence[str]) -> list[str]:
    patterns = list(tomllib.loads((ROOT / "benchmarks" / "ablations.toml").read_text())[kind])
    if kind != "chc":
        return patterns
    chosen = re.findall(r"--engine[ =](\S+)", " ".join(arguments))
    engine = "trl" if "--preset" in " ".join(arguments) else chosen[-1] if chosen else "auto"
    components = {"auto": ["trl", "accelerate", "pdr"], "trl": ["trl", "accelerate"], "abmc": ["accelerate"]}
    return patterns + [f"{component}.*" for component in components.get(engine, [engine])]


def variants(kind: str, trawl: str, arguments: Sequence[str], patterns: Sequence[str]) -> list[str]:
    """Each changes one option from the value that it has under the arguments. Self-checks are no heuristics."""
    patterns = patterns or default_patterns(kind, arguments)
    found = [setting for option in listed(trawl, arguments) if not option.name.endswith("self-check")
             if any(fnmatch.fnmatch(option.name, pattern) for pattern in patterns) for setting in option.alternatives()]
    if not found:
        raise UsageError(f"no option that can be varied matches {' '.join(patterns)}")
    return found
