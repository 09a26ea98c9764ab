"""The conventions of CHC-COMP 2026's model validator; docs/competition.md lists them."""
import re

Term = str | list["Term"]

SYMBOL = r"[A-Za-z~!@$%&*_+=<>.?/^-][\w~!@$%&*+=<>.?/^-]*"
TOKEN = re.compile(rf"\s+|;.+\n|([()]|\d+(?:\.\d+)?|#x[\dA-Fa-f]+|#b[01]+|:[A-Za-z][\w-]*|{SYMBOL}|\|[^|]*\|)",
                   re.ASCII)


class Rejected(Exception):
    pass


def parse(text: str) -> list[Term]:
    """Bars are kept only where a symbol's characters need them."""
    stack: list[list[Term]] = [[]]
    position = 0
    while position < len(text):
        match = TOKEN.match(text, position)
        if match is None or match[1] == ")" and len(stack) == 1:
            raise Rejected(f"cannot read {text[position:position + 20]!r}")
        position, token = match.end(), match[1]
        if token == "(":
            stack.append([])
        elif token == ")":
            finished = stack.pop()
            stack[-1].append(finished)
        elif token:
            stack[-1].append(token[1:-1] if re.fullmatch(rf"\|{SYMBOL}\|", token, re.ASCII) else token)
    if len(stack) > 1:
        raise Rejected("a parenthesis is not closed")
    return stack[0]


def show(term: Term) -> str:
    return term if isinstance(term, str) else "(" + " ".join(map(show, term)) + ")"


def query(problem: str, log: str) -> str:
    """A script that is unsatisfiable if the log, which includes standard error, has a model of the problem."""
    _, *rest = re.split(r"(?m)^sat$", log, maxsplit=1)
    terms = parse("".join(rest))
    if len(terms) != 1:
        raise Rejected("one list must follow the line 'sat', and nothing else")
    definitions = {show(each[1]): each for each in terms[0] if each[0] == "define-fun"}
    script: list[Term] = [["set-logic", "ALL"]]
    clauses: list[Term] = []
    for command in parse(problem):
        if command[0] == "assert":
            clauses.append(command[1])
        elif command[0] == "declare-fun":
            if show(command[1]) not in definitions:
                raise Rejected(f"{command[1]} is not defined")
            script.append(definitions[show(command[1])])
        elif command[0] not in ("set-logic", "check-sat", "get-model", "exit"):
            script.append(command)
    script += [["assert", ["not", ["and", "true", *clauses]]], ["check-sat"]]
    return "\n".join(map(show, script))
