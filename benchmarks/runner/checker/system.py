"""The Horn clauses of a script, up to its first question."""
import re
from dataclasses import dataclass, field

from .goals import Undecided
from .sexpr import Expr, Exprs, applied, items, parts, split, symbols

DIVISIONS = ("div", "mod", "rem", "/")
PARTIAL = re.compile(r"fp\.(min|max|to_.*)|seq\.nth|\^")


@dataclass
class System:
    sorts: list[Expr] = field(default_factory=list)  # commands, each after those that it needs
    functions: list[Expr] = field(default_factory=list)  # commands that do not speak of predicates
    macros: list[Expr] = field(default_factory=list)  # those that do
    predicates: dict[Expr, Exprs] = field(default_factory=dict)  # with the sorts of their arguments
    clauses: list[Expr] = field(default_factory=list)
    safe_answer: str = "sat"
    # The functions whose values may be unspecified.
    partial: set[Expr] = field(default_factory=set)

    def relational(self) -> set[Expr]:
        return {*self.predicates, *(items(macro)[1] for macro in self.macros)}

    def is_specified(self, term: Expr) -> bool:
        """If so, SMT-LIB fixes the term's value once its variables have theirs."""
        for part in parts(term):
            if isinstance(part, str):
                if part in self.partial or PARTIAL.fullmatch(part):
                    return False
            elif part and part[0] in DIVISIONS:
                if not all(isinstance(each, str) and re.fullmatch(r"[1-9][\d.]*", each) for each in part[2:]):
                    return False
        return True

    def resolved(self, sort: Expr) -> Expr:
        for command in reversed(self.sorts):
            if items(command)[:3] == ("define-sort", sort, ()):
                sort = items(command)[3]
        return sort

    def add_datatypes(self, names: Exprs, bodies: Exprs) -> None:
        self.sorts.append(("declare-datatypes", names, bodies))
        for body in map(items, bodies):
            constructors = items(body[2]) if body[0] == "par" else body
            if len(constructors) > 1:
                self.partial |= {split(each)[0] for constructor in constructors for each in split(constructor)[1]}

    def add_function(self, name: Expr, command: Exprs) -> None:
        (self.macros if symbols(command) & self.relational() else self.functions).append(command)
        if command[0] != "define-fun" or not self.is_specified(command[-1]):
            self.partial.add(name)


def declared_by(command: Expr) -> set[Expr]:
    kind, names, *_ = items(command)
    return {items(pair)[0] for pair in items(names)} if kind == "declare-datatypes" else {names}


def used_by(command: Expr) -> set[str]:
    """The names in the places of sorts. A constructor or a field may be named as a sort is."""
    kind, *_, last = items(command)
    if kind != "declare-datatypes":
        return symbols(last)
    constructors = [each for body in map(items, items(last)) for each in (items(body[2]) if body[0] == "par" else body)]
    return symbols(tuple(split(each)[1] for constructor in constructors for each in split(constructor)[1]))


def in_order(commands: list[Expr]) -> list[Expr]:
    """Some files use a sort before they declare it, which Z3 refuses. Datatypes that need each other are joined."""
    left = [(command, declared_by(command), used_by(command)) for command in commands]
    ordered: list[Expr] = []
    while left:
        missing = {name for _, declared, _ in left for name in declared}
        ready = [each for each in left if not (missing - each[1]) & each[2]]
        if ready:
            ordered += [command for command, _, _ in ready]
        else:
            ready = [each for each in left if items(each[0])[0] == "declare-datatypes"]
            if not ready:
                raise Undecided("the sorts are defined in a circle")
            names, bodies = (tuple(part for each in ready for part in items(items(each[0])[i])) for i in (1, 2))
            ordered.append(("declare-datatypes", names, bodies))
        left = [each for each in left if each not in ready]
    return ordered


def closed_over(variables: list[Exprs], formula: Expr) -> Expr:
    mentioned = symbols(formula)
    used = tuple(variable for variable in variables if variable[0] in mentioned)
    return ("forall", used, formula) if used else formula


def read_system(script: Exprs) -> System:
    """Z3's rules and queries become assertions."""
    system = System()
    variables: list[Exprs] = []
    for command in map(items, script):
        match command:
            case ("declare-datatypes", tuple(names), tuple(bodies)):
                system.add_datatypes(names, bodies)
            case ("declare-datatype", name, tuple(body)):
                system.add_datatypes(((name, str(len(body[1])) if body[0] == "par" else "0"),), (body,))
            case ("define-sort" | "declare-sort", *_):
                system.sorts.append(command)
            case ("declare-fun", name, tuple(sorts), "Bool") | ("declare-rel", name, tuple(sorts)):
                system.predicates[name] = sorts
            case ("declare-const", name, "Bool"):
                system.predicates[name] = ()
            case ("declare-fun" | "declare-const" | "define-fun" | "define-fun-rec", name, *_):
                system.add_function(name, command)
            case ("declare-var", name, sort):
                variables.append((name, sort))
            case ("assert" | "rule", formula, *_):
                system.clauses.append(closed_over(variables, formula))
            case ("query", goal, *_):
                if isinstance(goal, str) and goal in system.predicates:
                    variables = [(f"|argument {i}|", sort) for i, sort in enumerate(system.predicates[goal])]
                    goal = applied(goal, tuple(name for name, _ in variables))
                system.clauses.append(closed_over(variables, ("=>", goal, "false")))
                system.safe_answer = "unsat"
                break
            case ("check-sat" | "check-sat-using", *_):
                break
            case ("set-logic" | "set-info" | "set-option" | "echo" | "get-info", *_):
                pass
            case _:
                raise Undecided(f"the checker does not know this use of {split(command)[0]}")
    system.sorts = in_order(system.sorts)
    return system
