"""Predicates that are read as functions: proofs by induction, and counterexamples from tests."""
import json
import os

import pytest
from list_programs import PRELUDE, problem, random_equation
from theory_trials import run, trawl

AT_ONCE = "--set=functions.glance=0"
NATURALS = """(set-logic HORN)(declare-datatype N ((Z) (S (p N))))(declare-datatype B ((no) (yes)))
(declare-fun differ (N N) Bool)(declare-fun plus (N N N) Bool)(declare-fun times (N N N) Bool)(declare-fun bad () Bool)
(assert (forall ((a N)) (differ Z (S a))))(assert (forall ((a N)) (differ (S a) Z)))
(assert (forall ((a N) (b N)) (=> (differ a b) (differ (S a) (S b)))))
(assert (forall ((a N)) (plus a Z a)))(assert (forall ((a N) (b N) (c N)) (=> (plus c a b) (plus (S c) (S a) b))))
(assert (forall ((a N)) (times Z Z a)))
(assert (forall ((a N) (b N) (c N) (d N)) (=> (and (times c a b) (plus d b c)) (times d (S a) b))))
(assert (forall ((a N) (b N) (c N) (d N)) (=> (and (times c a b) ({} d b a) (differ c d)) bad)))
(assert (=> bad false))(check-sat)"""


def solve(text, tmp_path, *flags, ticks=30_000_000):
    """The answer, the winner and the witness, which must be valid as it is printed."""
    done = trawl(text, "--witness", "--stats=json", AT_ONCE, *flags, ticks=ticks)
    answer, _, witness = done.stdout.partition("\n")
    if answer != "unknown":
        (tmp_path / "witness").write_text(done.stdout)
        checked = run(text, "--check-witness", tmp_path / "witness", ticks=10 * ticks)
        assert checked.stdout.startswith("valid "), checked.report
    return answer, json.loads(done.stderr.splitlines()[-1])["notes"].get("winner"), witness


@pytest.mark.parametrize("left, right", [
    (("append", ("append", "a", "b"), "c"), ("append", "a", ("append", "b", "c"))),
    (("reverse", ("reverse", "a")), "a"),
    (("reverse", ("append", "a", "b")), ("append", ("reverse", "b"), ("reverse", "a"))),
    (("onto", "a", "nil"), ("reverse", "a")),
    (("onto", ("onto", "a", "nil"), "nil"), "a"),
    (("count", "x", ("sorted", "a")), ("count", "x", "a")),
    (("take", ("length", "a"), ("append", "a", "b")), "a"),
])
def test_a_law_of_lists_is_proved(left, right, tmp_path):
    answer, winner, witness = solve(problem(left, right), tmp_path, "--check")
    assert (answer, winner) == ("sat", "functions") and "(define-fun-rec |value of " in witness


def test_a_test_gives_a_derivation_in_each_form(tmp_path):
    text = problem(("reverse", ("append", "a", "b")), ("append", ("reverse", "a"), ("reverse", "b")))
    assert solve(text, tmp_path)[:2] == ("unsat", "functions")
    assert "hyper-res" in trawl(text + "(get-proof)", AT_ONCE, "--hyper-res").stdout


@pytest.mark.parametrize("other, answer", [("times", "sat"), ("plus", "unsat")])
def test_the_result_may_come_first_and_a_disequation_may_be_a_predicate(other, answer, tmp_path):
    assert solve(NATURALS.format(other), tmp_path)[:2] == (answer, "functions")


def test_a_claim_that_passes_all_tests_is_not_believed(tmp_path):
    text = problem(("without", "x", "a"), "a", "(= x 1000)")
    answer, winner, _ = solve(text, tmp_path)
    assert answer == "unsat" and winner != "functions"


def test_clauses_that_disagree_on_a_rare_value_are_no_function(tmp_path):
    rare = "(assert (forall ((a Seq)) (append (cons 1000 nil) a a)))(check-sat)"
    text = problem(("append", "a", "nil"), "a").replace("(check-sat)", rare)
    assert solve(text, tmp_path)[0] == "unsat"


def test_a_query_may_hold_only_where_a_function_is_defined(tmp_path):
    text = PRELUDE + """(declare-fun last (Seq Int) Bool)(declare-fun has (Seq Int Bool) Bool)
      (assert (forall ((x Int)) (last (cons x nil) x)))
      (assert (forall ((x Int) (y Int) (z Int) (a Seq)) (=> (last (cons y a) z) (last (cons x (cons y a)) z))))
      (assert (forall ((x Int)) (has nil x false)))
      (assert (forall ((x Int) (y Int) (a Seq) (b Bool)) (=> (has a x b) (has (cons y a) x (or b (= x y))))))
      (assert (forall ((x Int) (a Seq)) (=> (and (last a x) (has a x false)) false)))(check-sat)"""
    answer, winner, witness = solve(text, tmp_path)
    assert (answer, winner) == ("sat", "functions") and "|domain of last|" in witness


def test_the_model_answers_questions_and_a_second_check_reuses_its_names():
    text = problem(("reverse", ("reverse", "a")), "a")
    facts = "(get-value ((reverse (cons 1 (cons 2 nil)) (cons 2 (cons 1 nil))) (reverse (cons 1 nil) nil)))"
    lines = trawl(text + facts + "(check-sat)(get-model)", AT_ONCE, ticks=30_000_000).stdout
    assert " true)" in lines and lines.index(" true)") < lines.index(" false)") < lines.rindex("sat\n")
    assert lines.count("(define-fun-rec ") == 2


@pytest.mark.parametrize("option, right", [("prove", "a"), ("test", "b")])
def test_each_half_can_be_turned_off(option, right, tmp_path):
    text = problem(("reverse", ("reverse", "a")), right)
    assert solve(text, tmp_path, ticks=3_000_000)[1] == "functions"
    assert solve(text, tmp_path, f"--set=functions.{option}=false", ticks=3_000_000)[1] != "functions"


def test_random_equations_are_decided_as_an_evaluator_says(mode, tmp_path):
    seeds, decided = range(12 * int(os.environ.get("TRAWL_TEST_EFFORT", "1"))), 0
    for seed in seeds:
        left, right, seems_true = random_equation(seed)
        answer = solve(problem(left, right), tmp_path, *mode, ticks=8_000_000)[0]
        assert answer != "sat" or seems_true, (seed, left, right)
        decided += answer == ("sat" if seems_true else "unsat")
    assert decided >= 0.75 * len(seeds)
