"""Transition systems: termination, invariants, liveness and LTL."""
from __future__ import annotations

import re
from collections.abc import Callable, Mapping
from typing import Any

from . import _core
from ._options import Configurable, own_session
from ._printing import variable_name
from ._session import OwnSession
from ._smtlib import declarations, sort_declarations, term_text
from ._sources import Text
from ._spelling import encoded, unquoted
from .constructors import And
from .errors import Inconclusive
from .results import Answer, Result
from .structure import TermList, Terms, functions, variables
from .terms import Term, variable
from .values import Value

_TERMINATION = (Answer.yes, Answer.no, Answer.maybe)
_SAFETY = (Answer.safe, Answer.unsafe, Answer.unknown)


def _tree(text: str) -> list[Any]:
    """The S-expressions of a witness. From the fifth level on, where the values of states are, a list stays text."""
    stack: list[list[Any]] = [[]]
    depth = start = 0
    for token in re.finditer(r';[^\n]*|"[^"]*"(?:"[^"]*")*|\|[^|]*\||[()]|[^\s()";|]+', text):
        depth += token[0] == "("
        if depth > 4:
            start = token.start() if token[0] == "(" and depth == 5 else start
            if token[0] == ")" and depth == 5:
                stack[-1].append(text[start:token.end()])
        elif token[0] == "(":
            stack.append([])
        elif token[0] == ")":
            stack[-2].append(stack.pop())
        elif not token[0].startswith(";"):
            stack[-1].append(token[0])
        depth -= token[0] == ")"
    return stack[0]


def _states(witness: str, part: str, sorts: str) -> list[dict[str, Value]]:
    states = [each for section in _tree(witness)[0][2:] if section[0] == part for each in section[1:]]
    if any(state[0] != "state" for state in states):
        raise ValueError("the counterexample is too long to write out; witness() has it in a compact form")
    # The library reads the values, each in a formula that keeps it as it is.
    texts = list(dict.fromkeys(value for state in states for _, value in state[1:]))
    script = sorts + "(declare-const |?| Bool)"
    script += "".join(f"(assert (= (ite |?| {each} {each}) {each}))" for each in texts)
    try:
        terms = Text(encoded(script)).terms(own_session({}))
    except ValueError as error:
        raise ValueError("these states have declared sorts; witness() has them as text") from error
    values = {text: term.args[1].value() for text, term in zip(texts, terms)}
    return [{unquoted(name): values[value] for name, value in state[1:] if not name.startswith("ltl.")}
            for state in states]


class TemporalResult(Result):
    def __init__(self, answer: Answer, reason: str, statistics: Mapping[str, int | float], witness: str | None,
                 sorts: str = "") -> None:
        super().__init__(answer, reason, statistics)
        self._witness, self._sorts = witness, sorts

    def witness(self) -> str:
        return super().witness() if self._witness is None else self._witness

    def path(self) -> list[dict[str, Value]]:
        return self._part("path")

    def loop(self) -> list[dict[str, Value]]:
        return self._part("loop")

    def _part(self, name: str) -> list[dict[str, Value]]:
        if not re.search(r"^\(counterexample ", self.witness(), re.MULTILINE):
            raise self._lacks(name)
        return _states(self.witness(), name, self._sorts)


def _decided(session: OwnSession, work: Callable[[], tuple[Answer, _core.TerminationSolver | _core.VmtSolver]],
             undecided: Answer, sorts: str = "") -> TemporalResult:
    def whole() -> tuple[Answer, str, str | None]:
        answer, solver = work()
        return answer, solver.reason(), None if answer == undecided else solver.witness()

    try:
        answer, reason, witness = session.search(whole)
    except Inconclusive as limit:
        answer, reason, witness = undecided, str(limit), None
    return TemporalResult(answer, reason, session.statistics(), witness, sorts)


def solve_termination(session: OwnSession, text: Text) -> Result:
    def work() -> tuple[Answer, _core.TerminationSolver]:
        solver = text.located(lambda: _core.TerminationSolver(session.context, text.content))
        session.checkpoint()
        return _TERMINATION[solver.solve()], solver

    return _decided(session, work, Answer.maybe)


def solve_properties(session: OwnSession, text: Text, only: int | None, sorts: str = "") -> TemporalResult:
    """The whole is `unsafe` if a property is, and then has that one's evidence."""
    try:
        solver = session.search(lambda: text.located(lambda: _core.VmtSolver(session.context, text.content)))
    except Inconclusive as limit:
        return TemporalResult(Answer.unknown, str(limit), session.statistics(), None)
    indices = [index for index in solver.properties() if only in (None, index)]
    if not indices:
        raise ValueError(f"{text.name} has no property" + ("" if only is None else f" {only!r}"))
    results: dict[int, TemporalResult] = {}
    for index in indices:
        stopped = [each for each in results.values() if each.reason == "interrupted"]
        results[index] = stopped[0] if stopped else _decided(
            session, lambda: (_SAFETY[solver.solve(index)], solver), Answer.unknown, sorts)
    worst = min(results.values(), key=lambda each: (Answer.unsafe, Answer.unknown, Answer.safe).index(each.answer))
    witness = "".join(each.witness() for each in results.values()) if worst.answer == Answer.safe else worst._witness
    whole = TemporalResult(worst.answer, worst.reason, session.statistics(), witness, sorts)
    whole.properties.update(results)
    return whole


class TransitionSystem(Configurable):
    """Runs begin in a state that satisfies `initial`, and take steps that satisfy `step`.

    A state has a value for each variable. In `step`, `x` is that before it and `x.next` that after; a variable whose
    `next` is not constrained may change freely. See `solve` for the options.
    """

    def __init__(self, initial: Terms, step: Terms, /, **options: Any) -> None:
        super().__init__(options)
        self.initial, self.step = And(initial), And(step)
        _require_steps(self.initial, "the initial condition", 0)
        _require_steps(self.step, "a step", 1)

    def check_invariant(self, formula: Terms) -> Result:
        """`safe` if it holds in each state of each run. After `unsafe`, the result has a `path`."""
        _require_steps(And(formula), "an invariant", 0)
        return self._check("invar", And(formula))

    def check_live(self, formula: Terms) -> Result:
        """`safe` if in each infinite run it holds from some point on."""
        return self._check("live", And(formula))

    def check_ltl(self, formula: Terms) -> Result:
        """`safe` if each infinite run satisfies this formula, which may have the operators of `trawl.ltl`."""
        return self._check("ltl", And(formula))

    def terminates(self) -> Result:
        """`YES` if every run ends, `NO` if one does not, and else `MAYBE`."""
        result = self.check_live(False)
        result.answer = _TERMINATION[_SAFETY.index(result.answer)]
        return result

    def to_vmt(self, formula: Terms, kind: str = "invar") -> str:
        """The system in VMT-LIB, with one property of the kind "invar", "live" or "ltl"."""
        if kind not in ("invar", "live", "ltl"):
            raise ValueError(f"there is no kind of property {kind!r}")
        claim = And(formula)
        _require_steps(claim, "a property", 1)
        state = self._state(claim)
        notes = [(each, f":next {term_text(each.next)}") for each in state]
        notes += [(self.initial, ":init true"), (self.step, ":trans true"), (claim, f":{kind}-property 0")]
        return declarations([*(term for term, _ in notes), *(each.next for each in state)]) + "".join(
            f"(define-fun |.note {place}| () {term.sort().sexpr()} (! {term_text(term)} {note}))\n"
            for place, (term, note) in enumerate(notes))

    def _state(self, claim: Term) -> TermList:
        return TermList(dict.fromkeys(variable(each.data[0], each.sort())
                                      for each in variables(self.initial, self.step, claim)))

    def _check(self, kind: str, claim: Term) -> Result:
        sorts = sort_declarations(each.sort() for each in self._state(claim))
        return solve_properties(self._new_session(), Text(encoded(self.to_vmt(claim, kind))), None, sorts)


def _require_steps(formula: Term, what: str, last: int) -> None:
    for function in functions(formula):
        if not function.parameters:
            raise ValueError(f"in VMT-LIB, {function}() would change at each step; use a variable c with c.next == c")
    for each in variables(formula):
        if not 0 <= each.step <= last:
            raise ValueError(f"{what} cannot speak of {variable_name(each)}")
