"""Configurations: a name and a command line, from configurations.toml or from the user."""
import shlex
import tomllib
from dataclasses import dataclass, replace

from . import provenance
from .base import ROOT, UsageError

# Trawl keeps its own limits, so that it can still print its statistics there.
TRAWL_ARGUMENTS = ["--timeout", "{timeout}", "--memory", "{memory}", "--jobs", "{cores}", "--stats=json"]


@dataclass(frozen=True)
class Configuration:
    name: str
    command: list[str]
    trawl: str = ""  # an executable of its own, in place of --trawl

    @property
    def is_trawl(self) -> bool:
        return self.command[0] == "{trawl}"

    def extended(self, *arguments: str) -> "Configuration":
        return replace(self, command=[*self.command, *arguments])


def words_of(text: str) -> list[str]:
    try:
        words = shlex.split(text)
    except ValueError as error:
        raise UsageError(f"cannot read {text!r}: {error}") from error
    if not words:
        raise UsageError("an empty configuration")
    return words


def table() -> dict[str, str]:
    return tomllib.loads((ROOT / "benchmarks" / "configurations.toml").read_text())


def baselines() -> list[str]:
    """One configuration for each algorithm that the paper compares TRL with."""
    return [name for name in table() if name.startswith("baseline-")]


def named(text: str) -> Configuration:
    """`text` is a name from configurations.toml, perhaps followed by more arguments."""
    known = table()
    name, *more = words_of(text)
    if name not in known:
        raise UsageError(f"no configuration {name!r}; there are: {', '.join(known)}")
    command = words_of(known[name]) + more
    return Configuration(text, command + TRAWL_ARGUMENTS if command[0] == "{trawl}" else command)


def on_executable(configuration: Configuration, trawl: str) -> Configuration:
    """The executable's hash in the name keeps the results apart from those of --trawl."""
    if not configuration.is_trawl:
        raise UsageError(f"{configuration.name} is not a configuration of trawl, so it cannot run on {trawl}")
    return replace(configuration, name=f"{configuration.name}@{provenance.short_digest(trawl)}", trawl=trawl)


def ad_hoc(command: str) -> Configuration:
    return Configuration(command, words_of(command))


def set_arguments(settings: str) -> list[str]:
    """"a=1 b=2" as arguments of trawl."""
    return [word for setting in settings.split() for word in ("--set", setting)]
