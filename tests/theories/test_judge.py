"""The randomised tests must be able to fail, and their truth must be true."""
import os
import subprocess
import sys
from pathlib import Path

import pytest

from brute_force import script_truth
from judge import Judge, asserted, oracle_answers, questions
from problems import CHECK, Problem, generate
from shrink import shrunk
from theory_trials import program

from benchmarks.runner.checker.sexpr import parse, show

WORD = "(_ BitVec 2)"
SAFE = f"""(set-logic HORN)(declare-fun p ({WORD}) Bool)(assert (p #b00))
(assert (forall ((x {WORD})) (=> (p x) (p (bvadd x #b10)))))(assert (=> (p #b01) false))(check-sat)"""
SCRIPT = """(set-logic ALL)(declare-const x Int)(declare-const b Bool)(assert (or b (> x 7)))
(assert (and (< x 9) (= x 3)))(check-sat)"""


def problem(text):
    return Problem("given", parse(text), {})


@pytest.fixture
def tampered(tmp_path, monkeypatch):
    """Makes a judge of a Trawl whose output passes through a script for sed."""
    def judge(script):
        path = tmp_path / "trawl"
        path.write_text(f"#!/bin/bash\nset -o pipefail\n'{program()}' \"$@\" | sed '{script}'\n")
        path.chmod(0o755)
        monkeypatch.setenv("TRAWL", str(path))
        return Judge()
    return judge


@pytest.mark.parametrize("text, script, kinds", [
    (SAFE, "", []), (SCRIPT, "", []), (SAFE, "s/^sat/unknown/", []),
    (SAFE, "s/^sat/unsat/", ["wrong answer"]), (SCRIPT, "s/^sat/unsat/", ["wrong answer"]),
    (SCRIPT, "s/Int 3/Int 4/", ["wrong model"]), (SAFE, "s/) Bool .*/) Bool true)/", ["wrong witness"]),
    (SAFE, "1i trawl: a proof was rejected", ["complaint"]), (SCRIPT + "(assert y)", "", ["refusal"]),
])
def test_each_kind_of_failure_is_noticed(tampered, text, script, kinds):
    assert [failure.kind for failure in tampered(script)([problem(text)])] == kinds


def test_a_failure_is_shrunk_to_what_it_needs(tampered):
    judge = tampered("s/Int 3/Int 4/")
    [failure] = judge([problem(SCRIPT)])
    assert show(shrunk(failure, judge).problem.commands) == (
        "((set-logic ALL) (declare-const x Int) (assert (= x 3)) (check-sat))")


@pytest.mark.parametrize("profile", ["widths", "quantifiers", "cardinality", "strings", "memory"])
def test_brute_force_agrees_with_z3(profile):
    scripts, truths = [], []
    for each in (generate("script", profile, seed) for seed in range(20)):
        declarations = [command for command in each.commands if command[0].startswith(("declare", "define"))]
        *_, assertions = questions(each.commands)
        scripts.append([*declarations, *asserted(assertions), CHECK])
        truths.append(script_truth(declarations, assertions, each.hints))
    pairs = list(zip(truths, oracle_answers("z3", scripts)))
    assert not {("sat", "unsat"), ("unsat", "sat")} & set(pairs)
    assert sum(truth == answer for truth, answer in pairs) >= 10


def test_a_seed_gives_the_same_text_in_every_process():
    code = ("from problems import *\nfor name in PROFILES:\n"
            " for seed in range(10): print(generate(PROFILES[name].kinds.split()[0], name, seed).text())")
    here = Path(__file__).parent
    texts = {subprocess.check_output([sys.executable, "-c", code], cwd=here,
                                     env=os.environ | {"PYTHONHASHSEED": salt, "PYTHONPATH": str(here.parents[1])})
             for salt in "12"}
    assert len(texts) == 1
