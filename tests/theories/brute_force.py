"""The truth about small problems, by trying values. Over an infinite sort only what is found counts."""
from evaluator import Evaluator, Exhausted, Open, conjuncts, negated, symbols_of

from benchmarks.runner.checker.sexpr import split

MEANINGS = 3
# A loop may double the size of a value in each round.
LONGEST_FACT = 2000


def evaluator_for(commands, hints, seed=0):
    evaluator = Evaluator(hints, seed)
    for command in commands:
        evaluator.declare(command)
    return evaluator


def script_truth(declarations, assertions, hints):
    """"sat", "unsat", or None if the search does not tell."""
    evaluator = evaluator_for(declarations, hints)
    constants = {command[1]: command[2] for command in declarations if command[0] == "declare-const"}
    try:
        for _ in evaluator.solutions(constants, conjuncts(("and", *assertions)), {}, evaluator.constants):
            return "sat"
    except Exhausted:
        return None
    return "unsat" if evaluator.complete and not evaluator.chosen else None


def holds(commands, formulas, hints):
    """Whether the formulas are true under the definitions; None if that is not known."""
    evaluator = evaluator_for(commands, hints)
    try:
        value = evaluator.value(("and", *formulas), {})
    except (Open, Exhausted, RecursionError):
        return None
    return None if evaluator.chosen else value


class Rule:
    def __init__(self, clause, predicates):
        self.variables, body = (dict(clause[1]), clause[2]) if clause[0] == "forall" else ({}, clause)
        *premises, head = body[1:] if body[0] == "=>" else (body,)
        self.parts = conjuncts(("and", *premises))
        visible = predicates.keys() - self.variables.keys()
        self.head, self.arguments = split(head)
        if self.head not in visible:
            self.head, self.arguments, self.parts = None, (), self.parts + conjuncts(negated(head))
        self.negates = any(part[0] == "not" and split(part[1])[0] in visible for part in self.parts)

    def derived(self, evaluator):
        scope, wanted = {}, sorted(symbols_of(self.arguments) & self.variables.keys())
        for _ in evaluator.solutions(self.variables, self.parts, scope, scope, wanted):
            try:
                yield tuple(evaluator.value(argument, scope) for argument in self.arguments)
            except Open:
                evaluator.complete = False


def derives_false(system, evaluator):
    """True, False or None. A relation may be negated only in rules for those that are declared after it."""
    rules = [Rule(clause, system.predicates) for clause in system.clauses]
    # Dictionaries keep the order of the search the same in every run.
    evaluator.facts = {name: {} for name in system.predicates} | {None: {}}
    layered = any(rule.negates for rule in rules)
    for layer in [[head] for head in evaluator.facts] if layered else [evaluator.facts]:
        growing = True
        while growing and not evaluator.facts[None]:
            growing = False
            for rule in (rule for rule in rules if rule.head in layer):
                if rule.negates and not evaluator.complete:
                    return None
                known = evaluator.facts[rule.head]
                for row in rule.derived(evaluator):
                    if len(repr(row)) > LONGEST_FACT:
                        raise Exhausted
                    growing |= row not in known
                    known[row] = True
                    if rule.head is None:
                        return True
    return False if evaluator.complete else None


def horn_truths(system, hints):
    """For a few meanings of the unspecified values, "safe" or "unsafe". An answer of Trawl's must hold for all."""
    found = set()
    for seed in range(MEANINGS):
        evaluator = evaluator_for(system.sorts + system.functions, hints, seed)
        try:
            found |= {True: {"unsafe"}, False: {"safe"}, None: set()}[derives_false(system, evaluator)]
        except (Exhausted, RecursionError):
            break
        if not evaluator.chosen:
            break
    return found
