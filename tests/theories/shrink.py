"""Makes a failing problem smaller while it fails in the same way. Trawl's own errors weed out what is ill sorted."""
from dataclasses import replace

from benchmarks.runner.checker.sexpr import show

BINDERS = ("forall", "exists", "let")


def smaller_terms(term):
    if isinstance(term, str) or term[0] in ("_", "as"):
        return
    if term[0] in BINDERS:
        yield term[2]
        yield from ((term[0], term[1][:i] + term[1][i + 1:], term[2]) for i in range(len(term[1])) if term[1][1:])
        yield from ((*term[:2], body) for body in smaller_terms(term[2]))
    elif term[0] == "match":
        yield from (body for _, body in term[2])
    else:
        yield from term[1:]
        if term[0] in ("and", "or", "distinct") and term[3:]:
            yield from (term[:i] + term[i + 1:] for i in range(1, len(term)))
        for i in range(1, len(term)):
            yield from ((*term[:i], each, *term[i + 1:]) for each in smaller_terms(term[i]))


def smaller_commands(command):
    """Each is a list to put in the command's place."""
    if command[0] not in ("set-logic", "query"):
        yield ()
    if command[0] in ("assert", "rule", "define-fun"):
        yield from (((*command[:-1], term),) for term in smaller_terms(command[-1]))


def shrunk(failure, judge, attempts=400):
    """Goes through the commands from the last, until a round gains nothing or the attempts are used up."""
    def fails(commands):
        try:
            found = judge([replace(failure.problem, commands=commands)])
        except (ValueError, LookupError, TypeError, AttributeError):  # The candidate is no problem of our kinds.
            return None
        return next((each for each in found if each.kind == failure.kind), None)

    # Any mistake of ours would be a refusal too.
    before = None if failure.kind not in ("refusal", "hang") else failure
    while failure is not before:
        before, place = failure, len(failure.problem.commands) - 1
        while place >= 0 and attempts > 0:
            commands = failure.problem.commands
            for candidate in smaller_commands(commands[place]):
                attempts -= 1
                if found := fails(commands[:place] + candidate + commands[place + 1:]):
                    failure, place = found, place + len(candidate)
                if found or attempts == 0:
                    break
            place -= 1
    return failure


def report(failure, command):
    """A script that shows the failure, with the explanation as comments."""
    remarks = [f"{failure.problem.name}: {failure.kind}", show(tuple(command))[1:-1], *failure.detail.splitlines()]
    return failure.problem.text() + "".join(f"; {line}\n" for line in remarks)
