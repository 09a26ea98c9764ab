"""Many small scripts whose assertions define variables, at the top or in a branch, across push and pop."""
import functools
import random
import shutil
import subprocess

import pytest
from theory_trials import trawl

START = "(set-logic QF_LIA)" + "".join(f"(declare-const {name} Int)" for name in "xyzw") + "".join(
    f"(declare-const {name} Bool)" for name in "pqr")


def literal(choose):
    a, b = choose.sample("xyzw", 2)
    flag, number = choose.choice("pqr"), choose.randint(0, 2)
    return choose.choice([flag, f"(not {flag})", f"(= {a} {number})", f"(= {a} (+ {b} 1))", f"(>= {a} {number})",
                          f"(<= {a} {b})", f"(= {flag} (< {a} 1))"])


def formula(choose):
    def junction(name, part):
        return f"({name} {' '.join(part() for _ in range(choose.randint(2, 3)))})"
    if choose.random() < 0.65:
        return literal(choose)
    return junction("or", lambda: junction("and", lambda: literal(choose)))


def script(choose):
    commands, depth = [START], 0
    for _ in range(22):
        command = choose.choices([f"(assert {formula(choose)})", "(push 1)", "(pop 1)", "(check-sat)"],
                                 [5, 2, 2 if depth else 0, 2])[0]
        depth += (command == "(push 1)") - (command == "(pop 1)")
        commands.append(command)
    return "".join(commands) + "(reset)\n"


@functools.cache
def z3_answers(text):
    return subprocess.run(["z3", "-in"], input=text, capture_output=True, text=True, timeout=120).stdout


@pytest.mark.skipif(not shutil.which("z3"), reason="z3 is not installed")
def test_answers_agree_with_z3_and_models_hold(mode):
    choose = random.Random(1)
    text = "".join(script(choose) for _ in range(600))
    expected = z3_answers(text)
    assert "unsat" in expected and trawl(text, *mode, ticks=10 ** 9).stdout == expected
