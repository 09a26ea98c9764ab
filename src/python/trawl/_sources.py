"""Where the text of a problem comes from."""
from __future__ import annotations

import os
import re
import sys
import warnings
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Protocol, TypeAlias, TypeVar

from . import _core
from ._session import Session
from ._spelling import encoded
from .errors import Unsupported
from .terms import Term

T = TypeVar("T")
PLAIN, HORN, QUERY = range(3)
SMTLIB, ARI, VMT = range(3)


class Readable(Protocol):
    def read(self) -> str | bytes: ...


class OfZ3(Protocol):
    def sexpr(self) -> str: ...
    def statistics(self) -> Any: ...


Source: TypeAlias = "str | bytes | os.PathLike[str] | Readable | OfZ3"


@dataclass(frozen=True)
class Text:
    """The bytes may be gzip data, or in any encoding that the command line reads."""

    content: bytes
    name: str = "<input>"

    def located(self, work: Callable[[], T]) -> T:
        """For a reader that does not know the text's name."""
        try:
            return work()
        except ValueError as error:
            raise type(error)(str(error).replace("<input>", self.name, 1)) from None

    def language(self, session: Session) -> int:
        try:
            return session.use(lambda: _core.format_of(self.content))
        except ValueError as error:
            raise ValueError(f"{self.name}: {error}") from None

    def script(self, session: Session) -> _core.Script:
        """It must be called in the session."""
        if _core.format_of(self.content) != SMTLIB:
            raise ValueError(f"{self.name} is a transition system, which only trawl.solve takes")
        return _core.Script(session.context, self.content, encoded(self.name))

    def terms(self, session: Session, constants_as_variables: bool | None = None) -> list[Term]:
        """The assertions. Unless it is told otherwise, constants become variables in a plain problem alone."""
        def work() -> list[Term]:
            script = self.script(session)
            session.adopt(script, script.kind() == PLAIN if constants_as_variables is None else constants_as_variables)
            natives = script.formulas()
            if len(natives) > len(script.assertions()):
                raise Unsupported(f"{self.name} has recursive functions, which terms cannot define")
            return [session.term(each) for each in natives]

        return session.search(work)


def is_of_z3(thing: object, kind: str) -> bool:
    """Whoever has such an object has imported Z3."""
    return isinstance(thing, getattr(sys.modules.get("z3"), kind, ()))


def _with_query(fixedpoint: Any, goal: Any) -> str:
    z3 = sys.modules["z3"]
    if is_of_z3(goal, "FuncDeclRef"):
        arguments = [z3.FreshConst(goal.domain(place)) for place in range(goal.arity())]
        goal = z3.Exists(arguments, goal(*arguments)) if arguments else goal()
    elif not is_of_z3(goal, "BoolRef"):
        raise TypeError(f"a query is a formula or a relation of Z3, not {type(goal).__name__}")
    elif not z3.is_const(goal):
        goal = fixedpoint.abstract(goal, False)
    # Z3 gives the goal a relation of its own, but writes the rule for that as an assertion.
    text = re.sub(r"^(\(declare-rel q!!\d+ \(\)\)\n)\(assert", r"\1(rule", fixedpoint.to_string([goal]), flags=re.M)
    if not re.search(r"^\(query ", text, flags=re.M):
        raise ValueError("the Fixedpoint's text has no query: set its print_fixedpoint_extensions to True")
    return text


def _solver_text(solver: Any) -> str:
    """Z3 writes `assert_and_track(formula, p)` as `Implies(p, formula)`, and does not say that it assumes `p`."""
    z3 = sys.modules["z3"]
    text: str = solver.to_smt2()
    guards = {each.arg(0).sexpr() for each in solver.assertions()
              if z3.is_implies(each) and z3.is_const(each.arg(0))}
    words = Counter(re.findall(r"\|[^|]*\||[^\s()]+", text)) if guards else Counter()
    if lone := sorted(name for name in guards if words[name] == 2):
        warnings.warn(f"nothing asserts {', '.join(lone)}; if that is from assert_and_track, add it to the Solver, "
                      "since Z3's text leaves it out", stacklevel=4)
    return text


def _is_text(source: str) -> bool:
    return (source.lstrip("\ufeff \t").startswith(("(", ";")) or "\n" in source) and not os.path.exists(source[:5000])


def read(source: Any, query: object = None) -> Text:
    """A `str` is a path, unless it begins as a script does or has several lines."""
    if is_of_z3(source, "Fixedpoint"):
        return Text(encoded(source.to_string([]) if query is None else _with_query(source, query)), "<Fixedpoint>")
    if query is not None:
        raise TypeError("query is only for a Fixedpoint of Z3")
    if is_of_z3(source, "Solver"):
        return Text(encoded(_solver_text(source)), "<Solver>")
    if isinstance(source, os.PathLike) or (isinstance(source, str) and not _is_text(source)):
        name = os.fsdecode(source)
        text = Text(Path(name).read_bytes(), name)
    elif isinstance(content := source.read() if hasattr(source, "read") else source, (str, bytes)):
        text = Text(encoded(content) if isinstance(content, str) else content)
    else:
        raise TypeError(f"expected a path, a text, a file, or Z3's Solver or Fixedpoint, not {type(source).__name__}")
    if not text.content:
        raise ValueError(f"{text.name} is empty")
    return text


def is_source(thing: object) -> bool:
    return (isinstance(thing, (str, bytes, os.PathLike)) or hasattr(thing, "read") or is_of_z3(thing, "Solver")
            or is_of_z3(thing, "Fixedpoint"))
