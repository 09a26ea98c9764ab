import gzip
import os
import shutil
import subprocess

import pytest

from benchmarks.runner.base import ROOT
from benchmarks.runner.checker.command import check
from benchmarks.runner.checker.goals import Invalid, Undecided
from benchmarks.runner.checker.sexpr import parse, show

pytestmark = pytest.mark.skipif(not shutil.which("z3"), reason="z3 is not installed")

RELEASED = ROOT / "tests" / "cli" / "released" / "format-2"
LIST = "(declare-datatype L ((nil) (cons (hd Int) (tl L))))"
STEPS = """(declare-fun P (Int) Bool)(assert (P 0))(assert (forall ((x Int)) (=> (and (P x) (< x 100)) (P (+ x 2)))))
(assert (forall ((x Int)) (=> (and (P x) (= x {})) false)))(check-sat)"""


def verdict(problem, output):
    try:
        check(problem, output)
    except (Invalid, Undecided) as error:
        return type(error).__name__.lower()
    return "valid"


@pytest.mark.parametrize("name", ["again", "cells-model", "datatypes-model", "kept-repeat", "nested-repeat", "premises",
                                  "reals-repeat", "sorts-derivation", "sum-fold-model", "words-model"])
def test_what_trawl_has_printed_is_valid(name):
    assert verdict(*((RELEASED / f"{name}.{suffix}").read_text() for suffix in ("smt2", "witness"))) == "valid"


@pytest.mark.parametrize("model, expected", [
    ("(define-fun |P| ((x Int)) Bool (= (mod x 2) 0))", "valid"), ("(define-fun P ((x Int)) Bool (>= x 0))", "invalid"),
    ("", "invalid"), ("(define-fun P ((x Int)) Bool y)", "invalid"), ("(define-fun P ((x Bool)) Bool x)", "invalid"),
    ("(define-fun P ((x Int)) Bool true)(assert false)", "invalid"),
    ("(define-fun = ((a Int) (b Int)) Bool false)(define-fun P ((x Int)) Bool true)", "undecided")])
def test_a_model_must_define_every_predicate_and_satisfy_every_clause(model, expected):
    assert verdict(STEPS.format(7), f"sat ({model})") == expected


@pytest.mark.parametrize("bad, steps, expected", [
    (4, "(1 (P 0)) (2 (P 2)) (2 (P 4)) (3 false)", "valid"),
    (4, "(1 (P 0)) (2 (P 4)) (3 false)", "invalid"), (4, "(1 (P 0)) (2 (P 2))", "invalid"),
    (4, "(3 false)", "invalid"), (4, "(1 false)", "invalid"), (4, "(9 false)", "invalid"), (4, "", "invalid"),
    (4, "(again 1) (3 false)", "invalid"), (0, "(1 (P 0 0)) (3 false)", "invalid"), (0, "x", "invalid"),
    (100, "(1 (P 0)) (repeat i 50 (2 (P (+ (* 2 i) 2)))) (3 false)", "valid"),
    (100, "(1 (P 0)) (repeat a 5 (repeat b 10 (2 (P (/ (+ (* 40 a) (* 4 b) 4) 2))))) (3 false)", "valid"),
    # Past the guard; from another start; with a wrong stride; with a wrong end; backward.
    (102, "(1 (P 0)) (repeat i 51 (2 (P (+ (* 2 i) 2)))) (3 false)", "invalid"),
    (7, "(1 (P 0)) (repeat i 3 (2 (P (+ (* 2 i) 3)))) (3 false)", "invalid"),
    (7, "(1 (P 0)) (repeat i 7 (2 (P (+ i 1)))) (3 false)", "invalid"),
    (7, "(1 (P 0)) (repeat i 3 (2 (P (+ (* 2 i) 2)))) (3 false)", "invalid"),
    ("(- 2)", "(1 (P 0)) (repeat i (- 1) (2 (P (+ (* 2 i) 2)))) (3 false)", "invalid")])
def test_each_step_and_each_round_must_follow(bad, steps, expected):
    assert verdict(STEPS.format(bad), f"unsat (derivation {steps})") == expected


@pytest.mark.parametrize("first, second, expected", [
    ("(= (div 1 0) 5)", "(= (div 1 0) 6)", "invalid"), ("(= (div 1 0) 5)", "true", "invalid"),
    ("(and (= l nil) (= (hd l) 1))", "true", "invalid"), ("(= (f x) 1)", "true", "invalid"),
    ("(or (= x 0) (> (div 1 x) 5))", "(and ((_ is cons) l) (= (hd l) 1))", "valid"),
    ("(= (div 6 x) 2)", "(= (f x) (f 3))", "valid")])
def test_no_step_may_choose_an_unspecified_value(first, second, expected):
    problem = f"""{LIST}(declare-fun f (Int) Int)(declare-fun P () Bool)
        (assert (forall ((x Int) (l L)) (=> {first} P)))(assert (forall ((x Int) (l L)) (=> (and P {second}) false)))"""
    assert verdict(problem, "unsat (derivation (1 P) (2 false))") == expected


@pytest.mark.parametrize("second, expected", [("x", "valid"), ("(+ x 1)", "invalid")])
def test_equal_premises_may_share_one_fact(second, expected):
    problem = f"(declare-fun P (Int) Bool)(assert (P 0))(assert (forall ((x Int)) (not (and (P x) (P {second})))))"
    assert verdict(problem, "unsat (derivation (1 (P 0)) (2 false))") == expected


def test_a_variable_does_not_capture_a_constructor_in_a_fact():
    problem = """(declare-datatype E ((a) (b)))(declare-fun P (E) Bool)
        (assert (forall ((a E)) (=> (= a b) (P a))))(assert (not (P a)))"""
    assert verdict(problem, "unsat (derivation (1 (P a)) (2 false))") == "invalid"


def test_declarations_may_come_in_any_order():
    problem = """(declare-fun P (Tree) Bool)(declare-datatype Tree ((node (key Key) (kids Wood))))
        (declare-datatype Wood ((bare) (grow (first Tree) (rest Wood))))(define-sort Key () Int)
        (define-fun small ((t Tree)) Bool (< (key t) 2))
        (assert (P (node 1 bare)))(assert (forall ((t Tree)) (=> (P t) (not (small t)))))"""
    assert verdict(problem, "unsat (derivation (1 (P (node 1 bare))) (2 false))") == "valid"


def test_rules_have_the_opposite_answers():
    problem = "(declare-rel R (Int))(declare-var x Int)(rule (=> (> x 0) (R x)))(query R)"
    assert verdict(problem, "sat (derivation (1 (R 1)) (2 false))") == "valid"
    assert verdict(problem, "unsat (derivation (1 (R 1)) (2 false))") == "invalid"


@pytest.mark.parametrize("clause", ["(=> (or P P) false)", "(=> (and P (mystery 1)) false)"])
def test_a_clause_beyond_the_checker_does_not_blame_the_witness(clause):
    assert verdict(f"(declare-fun P () Bool)(assert P)(assert {clause})",
                   "unsat (derivation (1 P) (2 false))") == "undecided"


def test_deep_terms_are_read_and_written():
    text = "(not " * 50000 + "|a b|" + ")" * 50000
    assert show(parse(text)[0]) == text


def test_the_program_reads_gzip_and_tells_by_its_status(tmp_path):
    path = tmp_path / "problem"
    path.write_bytes(gzip.compress(STEPS.format(0).encode()))
    program = ROOT / "benchmarks" / "check-witness"
    statuses = [subprocess.run([program, file], input=output, capture_output=True).returncode
                for file, output in [(path, b"unsat (derivation (1 (P 0)) (3 false))"), (path, b"sat ("),
                                     (tmp_path / "missing", b"")]]
    assert statuses == [0, 1, 2]


def test_it_is_the_runners_default(bench):
    arguments = ["--data", ROOT / "benchmarks" / "examples", "--match", "off-by-one", "--match", "even-steps",
                 "--trawl", os.environ.get("TRAWL", ROOT / "build" / "trawl")]
    assert "witnesses: 2 valid" in bench.run(*arguments, "--checker")[1]
    (bench.out / "default" / "checks.jsonl").unlink()
    (bench.out / "default" / "witnesses" / "even-steps.txt").write_text("sat ()")
    status, output = bench("check", bench.out)
    assert status == 1 and "even-steps: INVALID WITNESS: invalid: there is no definition" in output
