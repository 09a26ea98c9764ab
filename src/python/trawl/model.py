"""Models: the values of variables, and the definitions of predicates and functions."""
from __future__ import annotations

import contextlib
import functools
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import TypeAlias, overload

from . import _core
from ._printing import variable_name
from ._session import Session
from ._spelling import encoded
from ._tables import html_table
from .errors import Inconclusive
from .structure import BINDERS, TermList, functions, substitute, subterms, variables
from .terms import Function, Term, TermLike, as_term, fit_all, variable

Symbol: TypeAlias = Term | Function


def _name(symbol: Symbol) -> str:
    return symbol.name if isinstance(symbol, Function) else variable_name(symbol)


def has_quantifier(term: Term) -> bool:
    return any(each.op in BINDERS for each in subterms(term))


@dataclass(frozen=True, eq=False)
class Definition:
    """What a model makes of a function or a predicate. Calling it puts terms in the place of its parameters."""

    parameters: TermList
    body: Term

    def __call__(self, *arguments: TermLike) -> Term:
        given = fit_all("the definition", arguments, [each.sort() for each in self.parameters])
        return substitute(self.body, *zip(self.parameters, given))

    def __repr__(self) -> str:
        return f"lambda {', '.join(map(str, self.parameters))}: {self.body}" if self.parameters else str(self.body)


class Interpretation:
    """`model[term]` is `model.eval(term)`, and `model[function]` a `Definition`. A name stands for its symbol."""

    def __init__(self, session: Session, symbols: Callable[[], list[Symbol]]) -> None:
        self._session, self._find_symbols = session, symbols

    def eval(self, term: TermLike, model_completion: bool = True) -> Term:
        """What the model makes of a term. Every model is complete, so Z3Py's second argument changes nothing."""
        raise NotImplementedError

    def _meaning(self, call: Term) -> Term:
        raise NotImplementedError

    @functools.cached_property
    def _symbols(self) -> list[Symbol]:
        return self._find_symbols()

    def decls(self) -> list[Symbol]:
        """The variables, predicates and functions of the problem. Iterating gives them too."""
        return list(self._symbols)

    @overload
    def __getitem__(self, key: Term) -> Term: ...
    @overload
    def __getitem__(self, key: Function) -> Definition: ...
    @overload
    def __getitem__(self, key: str) -> Term | Definition: ...

    def __getitem__(self, key: Symbol | str) -> Term | Definition:
        if isinstance(key, str):
            key = {_name(symbol): symbol for symbol in self}[key]
        if not isinstance(key, Function):
            return self.eval(key)
        parameters = TermList(variable(f"x{place}", sort) for place, sort in enumerate(key.parameters))
        return Definition(parameters, self._meaning(key(*parameters)))

    def __iter__(self) -> Iterator[Symbol]:
        return iter(self._symbols)

    def __contains__(self, key: object) -> bool:
        return key in {*self._symbols, *map(_name, self._symbols)}

    def items(self) -> list[tuple[str, Term | Definition]]:
        """Each symbol's name, with what the model makes of it."""
        return [(_name(symbol), self[symbol]) for symbol in self]

    def __repr__(self) -> str:
        if not self._session.is_usable():
            return "<an expired model>"
        entries = [f"{name} = {meaning}" for name, meaning in self.items()]
        return "[" + (", " if sum(map(len, entries)) < 70 else ",\n ").join(entries) + "]"

    def _repr_html_(self) -> str:
        return html_table(["symbol", "meaning"], [[name, str(meaning)] for name, meaning in self.items()])


class Model(Interpretation):
    """A model of a plain problem, in which each term has a constant as its value. It outlasts its check."""

    def __init__(self, session: Session, native: _core.Model, symbols: Callable[[], list[Symbol]]) -> None:
        super().__init__(session, symbols)
        self._native = native

    def eval(self, term: TermLike, model_completion: bool = True) -> Term:
        """A constant. Its `value()` is a Python value."""
        session, asked = self._session, as_term(term)

        def work() -> Term:
            return session.term(self._native.value(session.native(asked)))

        return session.search(work) if has_quantifier(asked) else session.use(work)

    def _meaning(self, call: Term) -> Term:
        session = self._session
        # The variables of a script are constants to the library, which `meaning` would replace.
        parameters = [variable(f"{each}!parameter", each.sort()) for each in call.args]
        body = session.use(lambda: session.term(self._native.meaning(session.native(call.data(*parameters)))))
        return substitute(body, *zip(parameters, call.args))


class HornModel(Interpretation):
    """A model of Horn clauses: an invariant for each predicate."""

    def __init__(self, session: Session, solver: _core.HornSolver, symbols: Callable[[], list[Symbol]]) -> None:
        super().__init__(session, symbols)
        self._solver = solver

    def eval(self, term: TermLike, model_completion: bool = True) -> Term:
        """The term with the invariant in the place of each predicate. Its variables stay."""
        session, asked = self._session, as_term(term)
        if asked.op == "call" and not functions(asked.args):
            return self._meaning(asked)
        return session.search(lambda: session.term(self._solver.meaning(session.native(asked))))

    def _meaning(self, call: Term) -> Term:
        session = self._session

        def work() -> Term:
            meaning = session.term(self._solver.meaning(session.native(call)))
            if has_quantifier(meaning):
                with contextlib.suppress(Inconclusive):  # It may need them.
                    arguments = [session.native(each) for each in call.args]
                    return session.term(self._solver.interpretation(encoded(call.data.name), arguments))
            return meaning

        return session.search(work)


def symbols_of(declared: list[Symbol], terms: list[Term]) -> list[Symbol]:
    return list(dict.fromkeys([*declared, *variables(terms), *functions(terms)]))


def session_of(model: Model) -> Session:
    if not isinstance(model, Model):
        raise TypeError(f"expected the model of a plain problem, not {type(model).__name__}")
    return model._session


def native_model(model: Model, session: Session) -> _core.Model:
    if session_of(model) is not session:
        raise ValueError("the model comes from another solver, or from another call of a part")
    return model._native
