"""A model is valid if every clause is, with the predicates defined as it says."""
from .goals import Goal, Invalid, Undecided
from .sexpr import Expr, Exprs, items, show, symbols
from .system import System


def definitions_in(system: System, model: Exprs) -> list[Expr]:
    """The commands that go before the goals."""
    definitions = [items(each) for each in model if each != "model"]
    taken = symbols((*system.clauses, *system.functions, *system.macros))
    missing = set(system.predicates)
    for kind, name, *_ in definitions:
        if kind not in ("define-fun", "define-fun-rec"):
            raise Invalid(f"a model has no {show(kind)}")
        if name in missing:
            missing.remove(name)
        elif name in taken:
            # Z3 would take it as an overload, and the clauses might change their meaning.
            raise Undecided(f"the model defines {show(name)}, which the problem uses")
    if missing:
        raise Invalid(f"there is no definition of {min(map(show, missing))}")
    return [*definitions, *system.macros]


def model_goals(system: System) -> list[Goal]:
    return [Goal(f"clause {number}", (), clause) for number, clause in enumerate(system.clauses, 1)]
