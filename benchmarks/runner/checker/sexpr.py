"""S-expressions as nested tuples of strings. Nothing here recurses: real inputs nest deeply."""
import re
from collections.abc import Iterator
from typing import TypeAlias

Expr: TypeAlias = "str | tuple[Expr, ...]"
Exprs: TypeAlias = "tuple[Expr, ...]"

TOKEN = re.compile(r';[^\n]*|\|[^|]*\||"(?:[^"]|"")*"|[()]|[^\s();|"]+')
NEEDLESS_BARS = re.compile(r"\|(?!(?:let|as|_|!|forall|exists|match|par)\||-?\d)[\w~!@$%^&*+=<>.?/-]+\|", re.ASCII)


def parse(text: str) -> Exprs:
    """`|p|` and `p` are one symbol, so bars stay only where they are needed. Raises `ValueError`."""
    stack: list[list[Expr]] = [[]]
    for token in TOKEN.findall(text):
        if token == "(":
            stack.append([])
        elif token == ")":
            if len(stack) == 1:
                raise ValueError("unbalanced parentheses")
            done = tuple(stack.pop())
            stack[-1].append(done)
        elif token[0] != ";":
            stack[-1].append(token[1:-1] if token[0] == "|" and NEEDLESS_BARS.fullmatch(token) else token)
    if len(stack) != 1:
        raise ValueError("unbalanced parentheses")
    return tuple(stack[0])


def show(expr: Expr) -> str:
    words: list[str] = []
    todo = [expr]
    while todo:
        item = todo.pop()
        if isinstance(item, tuple):
            todo += [")", *reversed(item)]
            item = "("
        words.append(item if not words or item == ")" or words[-1][-1] == "(" else " " + item)
    return "".join(words)


def parts(expr: Expr) -> Iterator[Expr]:
    """The expression and all that it contains."""
    todo = [expr]
    while todo:
        yield (item := todo.pop())
        if isinstance(item, tuple):
            todo.extend(item)


def symbols(expr: Expr) -> set[str]:
    return {part for part in parts(expr) if isinstance(part, str)}


def items(expr: Expr) -> Exprs:
    """For what must be a list. Raises `ValueError`."""
    if isinstance(expr, str):
        raise ValueError(f"a list was expected in place of {expr}")
    return expr


def split(application: Expr) -> tuple[Expr, Exprs]:
    """The function and the arguments, of which a bare name has none."""
    return (application[0], application[1:]) if isinstance(application, tuple) and application else (application, ())


def applied(function: Expr, arguments: Exprs) -> Expr:
    return (function, *arguments) if arguments else function
