"""Options as keywords, and the sessions that have them."""
from __future__ import annotations

import weakref
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from . import _core
from ._adapters import adapted
from ._session import OwnSession, Session, current_call

_PART = "python"
# The keyword of each kind of part, and the option that chooses it.
_CHOOSERS = {"tp": "trl.tp", "mbp": "project.mbp", "sip": "project.sip", "pivot": "simplex.pivot",
             "branch": "lia.branch", "decision": "search.phase", "engine": "engine"}


class Option(NamedTuple):
    """A line of `trawl --list-options`."""

    value: str
    help: str
    range: str


def list_options() -> dict[str, Option]:
    """By name, what every solver takes beside `timeout`, `ticks`, `jobs`, `engine`, `preset` and `check`."""
    return {name: Option(*rest) for name, *rest in _core.Context(_core.Extensions()).options()}


def _text(name: str, value: object) -> str:
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    if not isinstance(value, (int, str)):
        raise TypeError(f"the option {name} takes a bool, a whole number or a str, not {value!r}")
    return str(value).lower() if isinstance(value, bool) else str(value)


def merged(old: Mapping[str, Any], new: Mapping[str, Any]) -> dict[str, Any]:
    """`trl_block_older` stands for `trl.block-older`, and None for the default."""
    both = {**old, **{name.replace("_", "-") if "." in name else name.replace("_", ".", 1).replace("_", "-"): value
                      for name, value in new.items()}}
    return {name: value for name, value in both.items() if value is not None}


def own_session(options: Mapping[str, Any]) -> OwnSession:
    settings = merged({}, options)
    parts = {kind: settings.pop(kind) for kind in _CHOOSERS if callable(settings.get(kind))}
    extensions = _core.Extensions()
    # The library holds the adapters, where the collector would not see a cycle through them.
    home: list[Callable[[], OwnSession | None]] = []
    for kind in parts:
        extensions.add(kind, _PART, adapted(kind, lambda: home[0]()))
        if kind != "engine" or "portfolio." + _PART not in settings:
            settings.setdefault(_CHOOSERS[kind], _PART)
    context = _core.Context(extensions)
    if not isinstance(timeout := settings.pop("timeout", 0), (int, float)):
        raise TypeError(f"a timeout is a number of seconds, not {timeout!r}")
    context.set_timeout(timeout)
    for name in sorted(settings, key=lambda each: each != "preset"):
        if name in _CHOOSERS and name != "engine":
            raise TypeError(f"{name} takes a function or a class, not {settings[name]!r}")
        context.set(name, _text(name, settings[name]))
    session = OwnSession(context, parts)
    home.append(weakref.ref(session))
    return session


def nearest_session(options: Mapping[str, Any]) -> Session:
    """Inside a part and without options, that of its engine, whose limits and ticks the work then shares."""
    call = current_call()
    return call if call is not None and not options else own_session(options)


class Configurable:
    """What all solvers have."""

    def __init__(self, options: Mapping[str, Any]) -> None:
        self._options: dict[str, Any] = {}
        self._session: Session | None = None
        if options:
            self.set(**options)

    def set(self, name: str | None = None, value: object = None, /, **options: Any) -> None:
        """Sets options, as in `set(timeout=2.5, engine="pdr")` or `set("trl.signs", False)`. Times are in seconds."""
        if name is not None and not isinstance(name, str):
            raise TypeError(f"an option's name is a str, not {name!r}")
        wanted = merged(self._options, options if name is None else {name: value, **options})
        own_session(wanted)  # It refuses what is wrong.
        self._options = wanted

    def interrupt(self) -> None:
        """From another thread: ends the search that is going on, as a limit would."""
        if session := self._session:
            session.interrupt()

    def _new_session(self) -> OwnSession:
        session = self._session = own_session(self._options)
        return session
