"""Asks Z3 whether goals hold. $Z3 names the program, and $Z3_SECONDS limits each call of it."""
import os
import subprocess
from collections.abc import Sequence
from dataclasses import replace

from .goals import Goal, Invalid, Undecided
from .sexpr import Expr, Exprs, items, parse, show, split

# Z3 knows the conversions by these names in every version.
OLD_NAMES = {"(_ int_to_bv ": "(_ int2bv ", "(ubv_to_int ": "(bv2nat "}
END = "end-of-reply"


class Unreadable(Exception):
    """Z3 reports an error."""


def ask(prelude: Sequence[Expr], queries: Sequence[Exprs]) -> list[Exprs]:
    """The responses to each query's commands; none once Z3 has stopped."""
    commands = [*prelude, ("echo", f'"{END}"')]
    for query in queries:
        commands += [("push", "1"), *query, ("pop", "1"), ("echo", f'"{END}"')]
    text = "\n".join(map(show, commands))
    for new, old in OLD_NAMES.items():
        text = text.replace(new, old)
    command = [os.environ.get("Z3", "z3"), "-in", "-T:" + os.environ.get("Z3_SECONDS", "0")]
    output = subprocess.run(command, input=text, capture_output=True, encoding="latin-1").stdout
    first, *replies = [*output.replace(f'"{END}"', END).split(END)[:-1], *[""] * (len(queries) + 1)]
    if "(error" in first:
        raise Unreadable(first.strip().partition("\n")[0])
    return [parse(reply) for reply in replies[:len(queries)]]


def answer_in(reply: Exprs) -> Expr:
    if reply and split(reply[0])[0] == "error":
        raise Unreadable(show(reply[0]))
    return reply[0] if reply else "unknown"


def bound(goal: Goal, values: Sequence[Expr]) -> Expr:
    return ("let", tuple((items(variable)[0], value) for variable, value in zip(goal.variables, values)), goal.formula)


def search(goal: Goal) -> Exprs:
    """Is satisfiable if the goal holds, and only then if it is closed."""
    names = tuple(f"|value {i}|" for i in range(len(goal.variables)))
    return (*goal.setting, *(("declare-const", name, items(each)[1]) for name, each in zip(names, goal.variables)),
            ("assert", bound(goal, names) if names else goal.formula), ("check-sat",),
            *([] if goal.closed else [("get-value", names)]))


def refutation(goal: Goal) -> Exprs:
    """Is unsatisfiable exactly if the goal holds."""
    if not goal.variables:
        return (*goal.setting, ("assert", ("not", goal.formula)), ("check-sat",))
    return (*goal.setting, ("assert", ("not", ("exists", goal.variables, goal.formula))),
            ("check-sat-using", ("then", "simplify", "qe-light", "smt")))


def left_by_search(prelude: Sequence[Expr], goals: list[Goal]) -> list[Goal]:
    """Finds values for the variables. Unless the goal is closed, they must do whatever the unspecified values are."""
    left, instances = [], []
    for goal, reply in zip(goals, ask(prelude, [*map(search, goals)]) if goals else []):
        if answer_in(reply) == "unsat":
            raise Invalid(f"{goal.title} does not hold")
        if answer_in(reply) != "sat" or (not goal.closed and split(reply[-1])[0] == "error"):
            left.append(goal)
        elif not goal.closed:
            values = [items(pair)[1] for pair in items(reply[1])]
            instances.append((goal, refutation(replace(goal, formula=bound(goal, values), variables=()))))
    replies = ask(prelude, [query for _, query in instances]) if instances else []
    return left + [goal for (goal, _), reply in zip(instances, replies) if reply != ("unsat",)]


def prove(prelude: Sequence[Expr], goals: list[Goal]) -> None:
    """Raises `Invalid`, `Undecided` or `Unreadable`. Z3 is weak on quantifiers, so they come last."""
    def wants_values(goal: Goal) -> bool:
        return bool(goal.variables) and not goal.ranged

    left = [goal for goal in goals if not wants_values(goal)] + left_by_search(prelude, [*filter(wants_values, goals)])
    answers = [answer_in(reply) for reply in ask(prelude, [*map(refutation, left)])] if left else []
    if "sat" in answers:
        raise Invalid(f"{left[answers.index('sat')].title} does not hold")
    for goal, answer in zip(left, answers):
        if answer != "unsat":
            raise Undecided(f"Z3 does not decide {goal.title}")
