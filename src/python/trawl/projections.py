"""Simplification, projections and interpolation. Those that search take options, such as `timeout`."""
from __future__ import annotations

from typing import Any

from . import _core
from ._options import nearest_session
from .constructors import And
from .model import Model, native_model, session_of
from .sorts import BOOL
from .structure import TermList, Terms, flattened, formulas, subterms, variables
from .terms import Term, TermLike, as_term, fitted


def simplify(term: TermLike) -> Term:
    """The term as the solver keeps it, with all that is constant computed."""
    session = nearest_session({})
    return session.use(lambda: session.term(session.native(as_term(term))))


def truth(formula: Term) -> bool:
    if formula.sort() == BOOL:
        if formula.op != "value" and not any(each.op in ("variable", "call") for each in subterms(formula)):
            formula = simplify(formula)
        if formula.op == "value":
            return bool(formula.data)
    raise TypeError("a term is neither true nor false. Use And, Or, Not and If in the place of Python's words, write "
                    "`a < b < c` as two comparisons, and compare terms themselves with `is`")


def mbp(formula: TermLike, model: Model, keep: Terms) -> Term:
    """Model-based projection: a conjunction of literals over the variables `keep`.

    It holds in the model, and implies that the other variables can be chosen to satisfy the formula, which must hold
    there too. It runs under the options of the model's solver.
    """
    session, given, kept = session_of(model), fitted(formula, BOOL), flattened(keep)
    return session.search(lambda: session.term(
        _core.mbp(session.native(given), native_model(model, session), [session.native(each) for each in kept])))


def qe(formula: TermLike, keep: Terms | None = None, **options: Any) -> Term:
    """Eliminates the formula's quantifiers, and with `keep` also all other variables, as existential ones.

    It need not end beyond the integers or the reals alone, so give it a limit.
    """
    session, given = nearest_session(options), fitted(formula, BOOL)
    kept = variables(given) if keep is None else flattened(keep)
    return session.search(lambda: session.term(_core.qe(session.native(given), list(map(session.native, kept)))))


def interpolate(first: Terms, second: Terms, **options: Any) -> Term | None:
    """A formula over their shared variables that the first implies and that contradicts the second.

    None if the two have a common model.
    """
    sequence = interpolate_sequence([And(first), And(second)], **options)
    return None if sequence is None else sequence[0]


def interpolate_sequence(parts: Terms, **options: Any) -> TermList | None:
    """An interpolant for each cut between two parts, each of which, with the next part, implies the next."""
    session, given = nearest_session(options), formulas(parts)

    def work() -> TermList | None:
        found = _core.interpolate([session.native(each) for each in given])
        return None if found is None else TermList(map(session.term, found))

    return session.search(work)
