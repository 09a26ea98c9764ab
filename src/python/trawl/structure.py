"""Looking through terms, and replacing their parts. Nothing here recurses on a term's depth."""
from __future__ import annotations

import itertools
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import TypeAlias

from .sorts import BOOL, Sort
from .terms import Function, Term, TermLike, as_term, fitted, node, variable

# Where several terms are wanted, lists and other iterables of them may stand among them.
Terms: TypeAlias = "TermLike | Iterable[Terms]"
BINDERS = ("forall", "exists")

_fresh_numbers = itertools.count()


class TermList(tuple[Term, ...]):
    """A tuple in which `in` and `index` look for the same term, where those of a list would make an equation."""

    def __contains__(self, term: object) -> bool:
        return any(each is term for each in self)

    def index(self, term: object) -> int:  # type: ignore[override]
        """The first place of the term."""
        return [each is term for each in self].index(True)


def flattened(*things: Terms) -> list[Term]:
    result = []
    for thing in things:
        if isinstance(thing, Iterable) and not isinstance(thing, (str, bytes)):
            result += flattened(*thing)
        else:
            result.append(as_term(thing))  # type: ignore[arg-type]
    return result


def formulas(*things: Terms) -> list[Term]:
    return [fitted(each, BOOL) for each in flattened(*things)]


def fresh(prefix: str, sort: Sort) -> Term:
    return variable(f"{prefix}!!{next(_fresh_numbers)}", sort)


def post_order(roots: Iterable[Term], is_done: Callable[[Term], bool] = lambda term: False) -> Iterator[Term]:
    """Each subterm once, after its arguments. It skips those that are done, and what lies only in them."""
    seen: set[Term] = set()
    todo = [(root, False) for root in reversed(list(roots))]
    while todo:
        term, is_open = todo.pop()
        if is_open:
            yield term
        elif term not in seen and not is_done(term):
            seen.add(term)
            todo.append((term, True))
            todo += ((each, False) for each in reversed(term.args))


def subterms(*terms: Terms) -> TermList:
    """Each once, after its arguments."""
    return TermList(post_order(flattened(*terms)))


def variables(*terms: Terms) -> TermList:
    """The free ones, each once, from left to right."""
    found: dict[Term, None] = {}
    seen: set[tuple[Term, frozenset[Term]]] = set()
    todo: list[tuple[Term, frozenset[Term]]] = [(root, frozenset()) for root in reversed(flattened(*terms))]
    while todo:
        term, bound = place = todo.pop()
        if place in seen:
            continue
        seen.add(place)
        if term.op == "variable" and term not in bound:
            found[term] = None
        inside = bound.union(term.args[:-1]) if term.op in BINDERS else bound
        todo += ((each, inside) for each in reversed(term.args))
    return TermList(found)


def functions(*terms: Terms) -> list[Function]:
    """Those that are called, each once."""
    return list(dict.fromkeys(term.data for term in subterms(*terms) if term.op == "call"))


def _in_binder(binder: Term, replacements: dict[Term, Term]) -> Term:
    bound = TermList(binder.args[:-1])
    inner = {old: new for old, new in replacements.items() if not any(each in bound for each in variables(old))}
    incoming = variables(inner.values())
    inner.update((each, fresh(each.data[0], each.sort())) for each in bound if each in incoming)
    return node(binder.op, tuple(_replaced(each, inner) for each in binder.args), BOOL)


def _replaced(root: Term, replacements: dict[Term, Term]) -> Term:
    done = dict(replacements)

    def is_done(term: Term) -> bool:
        if term.op in BINDERS and term not in done:
            done[term] = _in_binder(term, replacements)
        return term in done

    for term in post_order([root], is_done):
        done[term] = node(term.op, tuple(done[each] for each in term.args), term.sort(), term.data)
    return done[root]


def substitute(term: TermLike, *pairs: tuple[Term, TermLike] | Mapping[Term, TermLike]) -> Term:
    """Replaces subterms, all at once: `substitute(t, (x, 1), (y, x))`, or `substitute(t, {x: 1, y: x})`."""
    replacements = {}
    for given in pairs:
        for old, new in given.items() if isinstance(given, Mapping) else [given]:
            replacements[as_term(old)] = fitted(new, as_term(old).sort())
    return _replaced(as_term(term), replacements)


def shifted(term: TermLike, steps: int) -> Term:
    """With each free variable so many steps later. `shifted(x.next, -1)` is `x`."""
    if not isinstance(steps, int):
        raise TypeError("the number of steps is an int")
    return _replaced(as_term(term), {each: variable(each.data[0], each.sort(), each.step + steps)
                                     for each in variables(term)})
