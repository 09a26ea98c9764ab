"""Small problems whose answers follow from the SMT-LIB standard."""
import json

import pytest

from theory_terms import DATATYPES
from theory_trials import run, split, trawl

START = f"""(set-option :produce-models true)(set-option :produce-unsat-cores true)(set-logic ALL){DATATYPES}
(declare-const x Int)(declare-const y Int)(declare-const r Real)(declare-const s Real)(declare-const v (_ BitVec 4))
(declare-const a (Array Int Int))(declare-const b (Array Int Int))(declare-const l (Seq1 Int))(declare-const t Tree)
"""
ZEROS = "((as const (Array Int Int)) 0)"


def horn(sorts, variables, *clauses):
    return f"(set-logic HORN){DATATYPES}(declare-fun p ({sorts}) Bool)" + "".join(
        f"(assert (forall ({variables}) {clause}))\n" for clause in clauses) + "(check-sat)"


def nested(depth):
    return "(Array Int " * depth + "Int" + ")" * depth


@pytest.mark.parametrize("fact", split(f"""
    (= (bvudiv v #x0) #xf) (= (bvurem v #x0) v) (= (bvsdiv #x9 #x0) #x1) (= (bvsmod #x9 #x3) #x2)
    (= (bvsrem #x9 #x3) #xf) (= (bvashr #x8 #x9) #xf) (= (bvshl v #x4) #x0) (= ((_ rotate_left 5) #x9) #x3)
    (= ((_ int2bv 4) (- 1)) #xf) (= (sbv_to_int #x8) (- 8)) (= (concat #b10 #b1 #b0) #xa) (= (_ bv10 4) #b1010)
    (= (bv2nat (bvadd #xffffffffffffffffff #x000000000000000002)) 1) (= ((_ int_to_bv 4) (ubv_to_int v)) v)
    (= (to_int (- 0.5)) (- 1)) (is_int (/ 6 3)) (not (is_int (+ (to_real x) 0.5))) (= (+ 0.1 0.2) 0.3)
    (< (- r 1) (to_int r) (+ r 0.001)) (= (/ 1 2 4) 0.125) (=> (= y (- 2)) (= (div 7 y) (- 3))) (>= (* x x) 0)
    (=> (= x y) (= (div x 0) (div y 0))) (= (select (store {ZEROS} 1 5) 2) 0) (= (store a x (select a x)) a)
    (distinct (store {ZEROS} x 1) ((as const (Array Int Int)) 1)) (distinct l (link x l))
    (= (store (store ((as const (Array Bool Int)) 0) true 1) false 1) ((as const (Array Bool Int)) 1))
    (distinct t (node x (grow t bare))) (= (match (left 4) (((left n) n) (other 0))) 4) ((_ is link) (link 1 l))
    (exists ((q Real)) (=> (< r s) (< r q s))) (forall ((c Color)) (or (= c red) (= c green) (= c blue)))"""))
def test_a_valid_formula_has_no_counterexample(fact):
    assert trawl(f"{START}(assert (not {fact}))(check-sat)").stdout == "unsat\n"


@pytest.mark.parametrize("formula", split("""
    (= (lv none) 7) (distinct (lv none) (lv (right red (point 0 true)))) (= (div 1 0) 5) (distinct (mod x 0) x)
    (distinct (div 1 0) (div 2 0)) (= (tl (as stop (Seq1 Int))) (link 1 l)) (and (= (* x y) 35) (< 1 x y))
    (< 0.0 r s 0.000000000000000000000000000001) (and (distinct a b) (= (store a 0 0) (store b 0 0)))"""))
def test_a_satisfiable_formula_is_true_in_the_model(formula):
    output = trawl(f"{START}(assert {formula})(check-sat)(get-value ({formula}))").stdout
    assert split(split(split(output)[1][1:-1])[0][1:-1])[1] == "true"


def test_tiny_gaps_between_reals_make_the_solver_rescale():
    steps = range(120)
    text = "(set-logic QF_LRA)" + "".join(f"(declare-const r{i} Real)" for i in range(121)) + "".join(
        f"(assert (< 0.0 (* 1000.0 r{i + 1}) r{i}))" for i in steps)
    done = trawl(text + "(assert (< r0 1.0))(check-sat)(assert (> r120 r0))(check-sat)", "--stats=json", ticks=10 ** 9)
    assert done.stdout == "sat\nunsat\n"
    assert json.loads(done.stderr)["counts"]["solver.rescalings"] > 0


def test_a_core_names_only_the_assertions_in_conflict():
    output = trawl(f"""{START}(assert (! (= a (store b x 1)) :named stored))(assert (! (bvult v #x3) :named idle))
        (assert (! (= (select a x) (to_int r)) :named read))(assert (! (> r 2.0) :named large))
        (check-sat)(get-unsat-core)""").stdout
    assert sorted(split(split(output)[1][1:-1])) == ["large", "read", "stored"]


@pytest.mark.parametrize("formula", split("""
    (= (select a true) 0) (= (store a 0 true) a) (= (select x 0) 0) (= a l) (= (bvadd v #b1) v) (bvult v x)
    (= ((_ extract 4 0) v) #b00000) (= ((_ extract 0 1) v) v) (= ((_ repeat 0) v) v) (= (_ bv0 0) (_ bv0 0))
    (= (px red) 0) (= (point 1) (point 1)) (= (point true 1) (point 1 true)) ((_ is red) t) ((_ is px) t) (< r true)
    (match red ((red true))) (match red ((red true) (other 1))) (= ((as const (Array Int Int)) true) a)
    (= (div r 2) 1) (= (+ v 1) v) (= l (link true l)) (= (select a 0.5) 0) (= (left r) none)"""))
def test_an_ill_sorted_term_is_an_error_at_its_line(formula):
    done = run(f"{START}(assert {formula})")
    assert done.returncode == 1 and done.stdout.startswith(f'(error "<stdin>:{len(START.splitlines()) + 1}:')


def test_a_datatype_without_a_finite_value_is_an_error():
    assert run("(set-logic ALL)(declare-datatype D ((more (next D))))(declare-const d D)").returncode == 1


@pytest.mark.parametrize("within, beyond", [("(_ BitVec 4096)", "(_ BitVec 4097)"), (nested(199), nested(202))],
                         ids=["width", "nesting"])
def test_a_sort_beyond_the_limits_is_never_decided_wrongly(within, beyond):
    text = "(set-logic ALL)(declare-const c {0})(declare-const d {0})(assert (= c d))(check-sat)"
    assert trawl(text.format(within), ticks=10 ** 8).stdout == "sat\n"
    assert run(text.format(beyond)).stdout.startswith(("unknown", "(error"))


@pytest.mark.parametrize("sort, condition", [
    ("String", '(< (str.len u) 0)'), ("(Array Int Real)", "(< (select u 0) (select u 0))"),
    ("(Array Int (_ BitVec 4))", "(bvult (select u 0) #x0)"), ("Real", "(< (* u u) 0.0)")])
def test_a_counterexample_must_not_depend_on_what_is_abstracted(sort, condition):
    def answer(query):
        return trawl(horn(f"Int {sort}", f"(x Int) (u {sort})", "(p 0 u)", "(=> (p x u) (p (+ x 1) u))",
                          f"(=> (and (p x u) {query}) false)")).stdout.split()[0]
    assert answer(f"(< x 0) {condition}") == "sat"
    assert answer("(= x 2)") in (["unsat"] if sort == "Real" else ["unsat", "unknown"])
    assert answer(f"(= x 2) {condition}") in ("sat", "unknown")


@pytest.mark.parametrize("engine", ["auto", "cells"])
@pytest.mark.parametrize("value", ["7", "(select b {})"], ids=["fill", "copy"])
def test_a_loop_over_an_array_has_a_quantified_invariant(engine, value):
    def answer(bound):
        text = horn("(Array Int Int) (Array Int Int) Int Int",
                    "(a (Array Int Int)) (b (Array Int Int)) (i Int) (n Int) (k Int)", "(p a b 0 n)",
                    f"(=> (and (p a b i n) (< i n)) (p (store a i {value.format('i')}) b (+ i 1) n))",
                    f"(=> (and (p a b i n) (>= i n) (<= 0 k {bound})) (= (select a k) {value.format('k')}))")
        return trawl(text, "--engine", engine, "--check", ticks=50_000_000).stdout.strip()
    assert answer("(- n 1)") == "sat"
    assert answer("n") in (["unsat"] if engine == "auto" else ["unsat", "unknown"])


@pytest.mark.parametrize("engine", ["auto", "bmc", "pdr"])
def test_a_counter_reaches_a_smaller_value_by_wrapping_around(engine):
    text = horn("(_ BitVec 8)", "(v (_ BitVec 8))", "(p #xfa)", "(=> (p v) (p (bvadd v #x04)))",
                "(=> (and (p v) (bvult v #x04)) false)")
    output = trawl(text, "--engine", engine, "--check", "--witness").stdout
    assert output.startswith("unsat") and "(p (_ bv2 8))" in output


def test_trl_runs_backward_over_a_nested_array():
    rows = "(Array Int (Array Int Int))"
    ones = "((as const (Array Int Int)) 1)"
    text = f"""(declare-fun p ({rows} Int Int) Bool)(declare-fun q ({rows} {rows} (Array Int Int)) Bool)
        (assert (p ((as const {rows}) {ones}) (- 1) 1))
        (assert (forall ((a (Array Int Int)) (i Int) (j Int) (m {rows}))
          (=> (and (p m i j) (not (= a {ones}))) (p (store m i a) i i))))
        (assert (forall ((i Int) (j Int) (m {rows})) (=> (p m i j) (q m m (select m 2)))))
        (assert (forall ((a (Array Int Int)) (m {rows}) (n {rows})) (=> (q m n a) (q n n a))))
        (assert (forall ((a (Array Int Int)) (m {rows}) (n {rows})) (=> (and (q m n a) (< 1 (select a 1))) false)))
        (check-sat)"""
    assert trawl(text, "--engine", "trl", "--check", "--set", "simplify.constants=false").stdout != "unsat\n"


def test_a_variable_that_a_branch_defines_stays_constrained_after_a_frame_that_used_it():
    text = """(set-logic QF_LIA)(declare-const p Bool)(declare-const x Int)(declare-const y Int)
      (assert (or (and (not p) (> y 5)) (and p (= x 0) (> y 1))))"""
    frame = "(push 1)(assert p)(assert (>= x 2))(check-sat)(pop 1)"
    assert trawl(text + 2 * frame + "(check-sat)").stdout == "unsat\nunsat\nsat\n"


def test_a_saved_model_may_use_a_datatype_that_only_the_terms_of_the_clauses_have(tmp_path):
    text = horn("Int", "(x Int)", "(p 0)", "(=> (and (p x) (= (left x) (left 1))) false)")
    saved = tmp_path / "model"
    saved.write_text("((define-fun p ((x Int)) Bool (distinct (left x) (left 1))))")
    assert trawl(text, "--check-witness", saved).stdout == "valid model\n"
