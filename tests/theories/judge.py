"""Runs $TRAWL on generated problems, and holds its answers and witnesses against brute force and the oracles."""
import re
import shutil
import subprocess
from collections import Counter, namedtuple
from dataclasses import replace
from unittest import SkipTest

from brute_force import holds, horn_truths, script_truth
from problems import CHECK
from theory_trials import ANSWERS, COMPLAINT, ORACLES, check_witness, program

from benchmarks.runner.checker import prover
from benchmarks.runner.checker.command import as_script, claims
from benchmarks.runner.checker.goals import Invalid, Undecided
from benchmarks.runner.checker.sexpr import parse, show, symbols
from benchmarks.runner.checker.system import read_system

Failure = namedtuple("Failure", "kind problem detail")
# That an oracle gives `answer` to the commands. If none can read them, but one reads `basis`, the witness is to blame.
Claim = namedtuple("Claim", "failure commands answer basis", defaults=[None])

END = "end-of-problem"
RLIMIT = 2000
BATCH = 50
# For a whole batch of scripts, whose quantifiers may be eliminated outside of any check.
SCRIPT_TICKS = 3_000_000
OPPOSITE = {"sat": "unsat", "unsat": "sat"}


def batched(command, texts):
    """A process costs more than most problems do, so it gets several.

    Returns the output for each text, and with it None, or else how the process ended there: its status, or "hang".
    """
    results = []
    while len(results) < len(texts):
        waiting = texts[len(results):][:BATCH]
        text = "".join(f'{each}(reset)\n(echo "{END}")\n' for each in waiting)
        try:
            # The timeout only guards against a hang.
            done = subprocess.run(command, input=text.encode(), stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
                                  timeout=10)
            output, ending = done.stdout, done.returncode
        except subprocess.TimeoutExpired as expired:
            output, ending = expired.stdout or b"", "hang"
        *finished, rest = re.split(f'"?{END}"?\n', output.decode())
        results += [(each, None) for each in finished] + [(rest, ending)] * (len(finished) < len(waiting))
    return results


def without_remarks(output):
    return re.sub(r"^trawl: .*", "", output, flags=re.M)


def responses(output):
    return parse(without_remarks(output))


def oracle_answers(oracle, scripts):
    """For each list of commands, the answer to its check, or "error"."""
    if not shutil.which(oracle):
        raise SkipTest(f"{oracle} is not installed")
    texts = ["(set-logic ALL)\n" + "".join(show(command) + "\n" for command in script) for script in scripts]
    return ["error" if "(error" in output else next((word for word in output.split() if word in ANSWERS), "unknown")
            for output, _ in batched([oracle, *ORACLES[oracle]], texts)]


def questions(commands):
    """For each check of a script, the assertions in force."""
    frames = [[]]
    for command in commands:
        if command[0] == "push":
            frames.append([])
        elif command[0] == "pop":
            del frames[-int(command[1]):]
        elif command[0] == "assert":
            frames[-1].append(command[1])
        elif command == CHECK:
            yield tuple(formula for frame in frames for formula in frame)


def has_free_functions(problem):
    """A model chooses their meanings, so it is not refuted by a counterexample under other meanings."""
    return any(command[0] in ("declare-fun", "declare-const") and command[-1] != "Bool" for command in problem.commands)


def asserted(formulas):
    return [("assert", formula) for formula in formulas]


class Judge:
    """`counts` says how much was answered and confirmed. One witness in `read_back` is read back; 0 is none."""

    def __init__(self, flags=(), read_back=1):
        self.command = [str(program()), "--jobs=1", f"rlimit={RLIMIT}", *flags]
        self.read_back, self.counts = read_back, Counter()
        self.failures, self.claims = [], []

    def __call__(self, problems):
        """A failure for each problem that has any."""
        self.failures, self.claims = [], []
        chosen = list(problems[::self.read_back]) if self.read_back else []
        for problem, output in self.outputs([each for each in problems if each.is_script], f"--ticks={SCRIPT_TICKS}"):
            self.judge_script(problem, output, problem in chosen)
        for problem, output in self.outputs([each for each in problems if not each.is_script]):
            if not self.judge_verdict(problem, output) and problem not in chosen:
                chosen.append(problem)
        for problem, output in self.outputs([each for each in chosen if not each.is_script], "--witness"):
            self.judge_witness(problem, output)
        self.ask_oracles()
        ranked = sorted(self.failures, key=lambda failure: failure.kind == "wrong answer")
        return list({failure.problem.name: failure for failure in ranked}.values())

    def fail(self, kind, problem, detail):
        self.failures.append(Failure(kind, problem, detail))

    def outputs(self, problems, *flags):
        """Those of the runs that ended in order."""
        def text(problem):
            commands = [each for command in problem.commands for each in (
                [command, ("get-model",)] if command == CHECK and problem.is_script else
                [(*command[:2], str(RLIMIT))] if command == ("set-option", ":rlimit", "0") else [command])]
            return replace(problem, commands=commands).text()

        for problem, (output, ending) in zip(problems, batched([*self.command, *flags], [*map(text, problems)])):
            if COMPLAINT.search(output):
                self.fail("complaint", problem, output)
            elif ending is None:
                yield problem, output
            elif ending == 0 or (ending == 1 and "tick limit" in output.splitlines()[-1]):
                self.counts["out of ticks"] += 1
            else:
                self.fail({1: "refusal", "hang": "hang"}.get(ending, "crash"), problem, f"{output}status: {ending}")

    def judge_script(self, problem, output, read_back):
        declarations = [command for command in problem.commands if command[0].startswith(("declare", "define"))]
        found, judged = responses(output), set()
        for assertions, answer, model in zip(questions(problem.commands), found[::2], found[1::2], strict=True):
            self.counts[answer] += 1
            if answer == "unknown" or (assertions, answer) in judged:
                continue
            judged.add((assertions, answer))
            script = [*declarations, *asserted(assertions), CHECK]
            wrong = Failure("wrong answer", problem, f"{answer} for {' '.join(map(show, assertions))}")
            if answer == "sat" and self.model_holds(problem, declarations, assertions, model, read_back):
                truth = "sat"
            else:
                truth = script_truth(declarations, assertions, problem.hints)
            if truth == OPPOSITE[answer]:
                self.failures.append(wrong)
            elif truth:
                self.counts["confirmed by evaluation"] += 1
            else:
                self.claims.append(Claim(wrong, script, answer))

    def model_holds(self, problem, declarations, assertions, model, read_back):
        # SMT-LIB has no common way to write the elements of an uninterpreted sort.
        if any(command[0] == "declare-sort" for command in declarations):
            return None
        failure = Failure("wrong model", problem, show(model))
        if model[:1] == ("error",):
            return self.failures.append(failure)
        defined = [*(each for each in declarations if each[0] == "declare-datatypes"), *model,
                   *(each for each in declarations if each[0] == "define-fun")]
        value = holds(defined, assertions, problem.hints)
        if value is False:
            self.failures.append(failure)
        elif read_back or value is None:
            self.claims.append(Claim(failure, [*defined, *asserted(assertions), CHECK], "sat",
                                     [*declarations, *asserted(assertions)]))
        return value

    def judge_verdict(self, problem, output):
        """Returns False if only the witness can tell."""
        answer, system = responses(output)[0], read_system(problem.commands)
        self.counts[answer] += 1
        if answer != "unknown":
            truths = horn_truths(system, problem.hints)
            if answer == system.safe_answer == "sat" and "unsafe" in truths and has_free_functions(problem):
                return False
            if truths - {"safe" if answer == system.safe_answer else "unsafe"}:
                self.fail("wrong answer", problem, answer)
            elif truths:
                self.counts["confirmed by evaluation"] += 1
        return True

    def judge_witness(self, problem, output):
        found, system = responses(output), read_system(problem.commands)
        if found[0] == "unknown":
            return
        try:
            checked = check_witness(problem.text(), without_remarks(output))
            assert checked.stdout.startswith("valid") or "tick limit" in checked.report, checked.stdout + checked.stderr
            self.counts["witnesses read back"] += checked.stdout.startswith("valid")
        except (AssertionError, subprocess.TimeoutExpired) as error:
            self.fail("unread witness", problem, f"{output}{error}")
        failure = Failure("wrong witness", problem, output)
        try:
            prelude, goals = claims(system, found, reusing=True)
        except Invalid as error:
            return self.fail(failure.kind, problem, f"{output}{error}")
        except Undecided:
            return
        basis = as_script(system)
        if found[0] == system.safe_answer:
            goals = [replace(goals[0], formula=("and", "true", *system.clauses))]
        for goal in goals[:3] + goals[3:][-1:]:
            # A search is weaker where values are unspecified, but cvc5 can answer it too.
            commands = prover.search(replace(goal, closed=True)) if goal.variables else prover.refutation(goal)
            self.claims.append(Claim(failure, [*prelude, *commands], "sat" if goal.variables else "unsat", basis))

    def ask_oracles(self):
        """Both oracles have faults, so either may confirm."""
        waiting = [(claim, set()) for claim in self.claims]
        for oracle in ORACLES:
            for (_, answers), answer in zip(waiting, oracle_answers(oracle, [claim.commands for claim, _ in waiting])):
                answers.add(answer)
            waiting = [(claim, answers) for claim, answers in waiting if claim.answer not in answers]
        self.counts["confirmed by an oracle"] += len(self.claims) - len(waiting)
        for claim, answers in waiting:
            script = "\n".join(map(show, claim.commands))
            # Z3 4.8.12 takes every index sort for infinite when it compares constant arrays, so both must agree.
            trusted = len(answers) == 1 or "const" not in symbols(tuple(claim.commands))
            if OPPOSITE[claim.answer] in answers and trusted:
                self.fail(*claim.failure[:2], f"{claim.failure.detail}\nThe oracles deny {claim.answer} for:\n{script}")
            elif answers == {"error"} and claim.basis and oracle_answers("z3", [claim.basis]) != ["error"]:
                self.fail("unread witness", claim.failure.problem, f"No oracle reads:\n{script}")
            else:
                self.counts["unconfirmed"] += 1
