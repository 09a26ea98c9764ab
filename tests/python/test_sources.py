"""`solve` answers paths, texts and Z3's objects as the command line does."""
import gzip
import io
import os
import subprocess

import pytest
import z3

import trawl
from problems import EXAMPLES, SOURCE, x
from trawl import HornSolver, Solver, Unsupported, check_witness, parse, sat, solve, unknown, unsat

RULES = """(declare-rel P (Int)) (declare-var x Int)
(rule (P 0) start)
(rule (=> (and (P x) (< x 2)) (P (+ x 1))) step)
"""
SCRIPTS = [
    RULES + "(query (P 2))", RULES + "(query (P 3))", RULES + "(check-sat)",
    RULES + "(rule (=> (P x) (< x 1))) (query (P 7))", RULES + "(declare-const c Int) (query (P c))",
    "(declare-const x Int) (assert (> x 0)) (check-sat-assuming ((< x 0)))",
    "(declare-const x Int) (push) (assert (distinct x x)) (pop) (check-sat) (assert false) (check-sat)",
    "(declare-const x Int) (minimize x) (check-sat)",
    "(declare-const s String) (assert (= (str.len s) (- 1))) (check-sat)",
    "(declare-fun P (Int) Bool) (assert (forall ((x Int)) (> x (- x 1)))) (assert (or (P 0) (P 1))) (check-sat)",
    "(declare-fun P (Int) Bool) (declare-const n Int) (assert (P 0)) (assert (not (P 3))) (assert (> n 1))"
    "(assert (forall ((x Int)) (=> (and (P x) (< x n)) (P (+ x 1))))) (check-sat)",
]


def command_line(*arguments, text=None):
    return subprocess.run([os.environ["TRAWL"], *arguments], input=text, capture_output=True, text=True).stdout.split()


@pytest.mark.parametrize("path", sorted(EXAMPLES.iterdir()), ids=lambda path: path.name)
def test_each_example_gets_the_answer_of_the_command_line_and_a_valid_witness(path):
    result = solve(path)
    assert [str(each.answer) for each in result.properties.values() or [result]] == command_line(path)
    assert check_witness(path, result.witness()) is None


@pytest.mark.parametrize("text", SCRIPTS)
def test_a_script_gets_the_first_answer_of_the_command_line(text):
    assert f"{solve(text).answer}" == command_line(text=text)[0]


def test_every_kind_of_source(tmp_path):
    path = EXAMPLES / "off-by-one.smt2"
    packed = tmp_path / "(packed).smt2.gz"
    packed.write_bytes(gzip.compress(path.read_bytes()))
    text = path.read_text()
    for source in (path, str(path), text, text.encode("utf-16"), packed, packed.read_bytes(), io.StringIO(text)):
        assert solve(source).answer is unsat


def test_a_query_has_the_opposite_answer_and_keeps_its_evidence():
    reached = solve(RULES + "(query (P 2))")
    assert reached == sat and [step.clause for step in reached.derivation()] == ["start", "step", "step", "#3"]
    assert not solve(RULES + "(query (P 3))").model()["P"](3)
    assert HornSolver(RULES + "(query (P 2))").check() == unsat


def test_names_that_are_not_utf8_survive():
    text = b"(set-logic HORN) (declare-fun |\xe9| (Int) Bool) (assert (and (|\xe9| 1) (not (|\xe9| 2))))"
    model = solve(text).model()
    [predicate] = model
    assert predicate.name == "\udce9" and model[predicate](1) and not model[predicate](2)


def test_a_solver_of_z3():
    solver, theirs = z3.Solver(), z3.Int("x")
    solver.add(theirs * 3 == 12)
    assert solve(solver).model()[x] == 4 and Solver(solver).check(x == 5) == unsat
    solver.add(theirs > 4)
    assert solve(solver) == unsat


def test_horn_clauses_in_a_solver_of_z3():
    solver, count, n = z3.SolverFor("HORN"), z3.Function("count", z3.IntSort(), z3.BoolSort()), z3.Int("n")
    solver.add(count(0), z3.ForAll(n, z3.Implies(count(n), count(n + 2))), z3.Not(count(7)))
    assert not solve(solver).model()["count"](7)


def test_a_fixedpoint_of_z3():
    fixedpoint, n = z3.Fixedpoint(), z3.Int("n")
    count, bad = z3.Function("count", z3.IntSort(), z3.BoolSort()), z3.Function("bad", z3.IntSort(), z3.BoolSort())
    fixedpoint.register_relation(count, bad)
    fixedpoint.declare_var(n)
    fixedpoint.rule(count(0), name="start")
    fixedpoint.rule(count(n + 2), [count(n), n < 10], name="step")
    fixedpoint.rule(bad(n), [count(n), n > 10])
    result = solve(fixedpoint, query=z3.And(count(n), n == 4))
    assert result == sat and [step.clause for step in result.derivation()][:3] == ["start", "step", "step"]
    assert solve(fixedpoint, query=count(5)) == unsat and solve(fixedpoint, query=bad) == unsat
    assert solve(fixedpoint, query=count) == sat
    fixedpoint.set(print_fixedpoint_extensions=False)
    with pytest.raises(ValueError, match="has no query"):
        solve(fixedpoint, query=count)
    with pytest.raises(TypeError, match="needs a query"):
        solve(fixedpoint)


@pytest.mark.parametrize("script", ["(define-fun x () Int 1)", "(declare-const x Bool)",
                                    "(define-fun-rec x ((n Int)) Int (ite (> n 0) (x (- n 1)) 0))"])
def test_a_name_that_a_script_uses_otherwise_is_never_a_new_symbol(script):
    solver = Solver(script)
    solver.add(x == 2)
    with pytest.raises(ValueError, match="use another name"):
        solver.check()


def test_a_tracked_assertion_of_z3_gives_a_warning_until_its_name_is_asserted(recwarn):
    solver = z3.Solver()
    solver.assert_and_track(z3.Int("n") != z3.Int("n") + 0, "p")
    with pytest.warns(UserWarning, match="nothing asserts p"):
        solve(solver)
    solver.add(z3.Bool("p"))
    assert solve(solver) == unsat and not recwarn


def test_a_constant_of_a_script_is_never_taken_for_a_variable_of_a_clause():
    with pytest.raises(ValueError, match="constant of the script"):
        HornSolver("(set-logic HORN) (declare-const x Int)").add_query(x > 0)


def test_parsed_terms_never_lose_a_meaning():
    assert repr(parse("(declare-const x Int) (assert (> x 1))")) == "(x > 1,)"
    with pytest.raises(Unsupported):
        solve(parse("(declare-const s String) (assert (= (str.len s) (- 1)))"))
    with pytest.raises(Unsupported):
        parse("(define-fun-rec f ((n Int)) Int (+ (f n) 1))")


def test_bad_input_says_where(tmp_path):
    for name, content, message in [("a.smt2", b"\n(assert y)", "a.smt2:2:9: 'y' is not declared"),
                                   ("b.ari", b"(format LCTRS)\n(fun", "b.ari:2"), ("c.gz", b"\x1f\x8b\x08", "c.gz"),
                                   ("d.smt2", b"", "d.smt2 is empty")]:
        (tmp_path / name).write_bytes(content)
        with pytest.raises(ValueError, match=message):
            solve(tmp_path / name)
    with pytest.raises(FileNotFoundError):
        solve("missing.smt2")
    with pytest.raises(ValueError, match="transition system"):
        HornSolver(EXAMPLES / "countdown.vmt")
    with pytest.raises(TypeError):
        solve(None)
    assert solve(EXAMPLES / "bounded-counter.smt2", ticks=1) == unknown


def test_the_version_and_the_list_of_files_are_those_of_the_build():
    assert command_line("--version") == ["trawl", trawl.__version__]
    folder = SOURCE / "src/python/trawl"
    listed = (folder / "meson.build").read_text()
    assert [path.name for path in folder.glob("*.py*") if f"'{path.name}'" not in listed] == []
