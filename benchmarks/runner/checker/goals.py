"""What a witness claims, in a form that a solver can be asked about."""
from dataclasses import dataclass

from .sexpr import Expr, Exprs


class Invalid(Exception):
    """The witness is wrong."""


class Undecided(Exception):
    """The checker cannot tell."""


@dataclass(frozen=True)
class Goal:
    """Whatever the constants of `setting` and the unspecified values are, some `variables` make `formula` true."""

    title: str
    setting: Exprs  # commands
    formula: Expr
    variables: Exprs = ()  # pairs of a name and a sort
    closed: bool = False  # there are no such constants, and the formula has no unspecified value
    ranged: bool = False  # there are such constants, so no single choice of the variables will do
