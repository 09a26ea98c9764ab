"""Takes an assertion apart into variables, premises and a head."""
from dataclasses import dataclass

from .goals import Undecided
from .sexpr import Expr, Exprs, items, split, symbols
from .system import System


@dataclass(frozen=True)
class Clause:
    variables: Exprs
    body: Expr
    premises: list[Expr]  # the body's predicates, once for each occurrence
    head: Expr  # a predicate with its arguments, or false
    specified: bool


def names_in(bindings: Expr) -> set[Expr]:
    return {items(binding)[0] for binding in items(bindings)}


def premises_in(body: Expr, predicates: set[Expr], relational: set[Expr]) -> list[Expr]:
    found: list[Expr] = []
    todo = [body]
    while todo:
        function, arguments = split(part := todo.pop())
        if function == "and":
            todo += arguments
        elif function in ("let", "exists") and not symbols(arguments[0]) & relational:
            todo.append(arguments[1])
        elif isinstance(function, str) and function in predicates and not symbols(arguments) & relational:
            found.append(function)
        elif symbols(part) & relational:
            raise Undecided("a predicate stands outside the conjunction of a clause's body")
    return found


def read_clause(system: System, assertion: Expr) -> Clause:
    variables: Exprs = ()
    conditions: list[Expr] = ["true"]
    head = assertion
    while True:
        match head:
            case ("!", inner, *_):
                head = inner
            case ("forall", tuple(more), inner) if len(conditions) == 1 and not names_in(more) & names_in(variables):
                variables, head = variables + more, inner
            case ("=>", *others, inner):
                conditions, head = [*conditions, *others], inner
            case ("not", inner):
                conditions, head = [*conditions, inner], "false"
            case _:
                break
    relational = system.relational() - names_in(variables)
    predicates = relational & system.predicates.keys()
    function, arguments = split(head)
    if not isinstance(function, str) or function not in predicates or symbols(arguments) & relational:
        conditions, head = [*conditions, ("not", head)], "false"
    body = ("and", *conditions)
    return Clause(variables, body, premises_in(body, predicates, relational), head, system.is_specified(assertion))
