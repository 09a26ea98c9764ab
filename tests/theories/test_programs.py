"""Program counters, phases, polynomials and quantified lemmas."""
import json

import pytest
from theory_trials import horn_trial, run, trawl


def system(predicates, variables, *clauses):
    """Names that start with b are Booleans, and those with a arrays."""
    def sort(name):
        return {"b": "Bool", "a": "(Array Int Int)"}.get(name[0], "Int")
    declared = "".join(f"(declare-fun {name} ({' '.join(map(sort, own.split()))}) Bool)"
                       for name, own in predicates.items())
    bound = " ".join(f"({name} {sort(name)})" for name in variables.split())
    asserted = "".join(f"(assert (forall ({bound}) {each}))" for each in clauses)
    return f"(set-logic HORN){declared}{asserted}(check-sat)"


def solve(text, *flags):
    done = trawl(text, "--check", "--witness", "--stats=json", *flags, ticks=100_000_000)
    return done.stdout.split()[0], done.stdout, json.loads(done.stderr.splitlines()[-1])


def test_the_engines_agree_on_random_programs(mode):
    names = ["auto", "split", "polynomials", "forward"]
    assert sum(horn_trial("programs", seed, mode, names) for seed in range(6)) >= 8


@pytest.mark.parametrize("last, answer", [("(distinct x 10)", "sat"), ("(= x 10)", "unsat")])
def test_a_predicate_gets_a_copy_for_each_value_of_its_counter(last, answer):
    text = system({"p": "pc x"}, "pc x", "(p 0 0)", "(=> (and (p 0 x) (< x 10)) (p 0 (+ x 1)))",
                  "(=> (and (p 0 x) (>= x 10)) (p 7 x))", "(=> (p 7 x) (p 8 x))", "(=> (p 5 x) false)",
                  f"(=> (and (p 8 x) {last}) false)")
    found, witness, statistics = solve(text, "--set", "simplify.inline=false", "--set", "simplify.chain=false")
    assert found == answer and "#" not in witness
    assert statistics["counts"]["simplify.locations"] >= 3


@pytest.mark.parametrize("last, answer", [("(distinct x y)", "sat"), ("(= x 3)", "unsat")])
def test_a_counter_in_booleans_is_split_into_locations(last, answer):
    text = system({"p": "b c x y"}, "b b1 x y x1 y1 c c1", "(p false 0 0 0)",
                  "(=> (and (p b c x y) (= c1 (ite b 0 1)) (= b1 (not b))"
                  " (ite b (and (= x1 x) (= y1 (+ y 1))) (and (= x1 (+ x 1)) (= y1 y)))) (p b1 c1 x1 y1))",
                  f"(=> (and (p b c x y) (not b) {last}) false)")
    found, _, statistics = solve(text, "--engine", "split", "--set", "invariants.first=false")
    assert found == answer and statistics["counts"]["counters/split.copies"] == 2


def test_a_loop_with_phases_and_a_counter_modulo_a_constant_is_proved():
    text = system({"p": "c t x y"}, "c t x y", "(p 0 0 0 0)",
                  "(=> (p c t x y) (p (mod (+ c 1) 600) (+ t 1) (ite (< c 300) (+ x 1) x) (ite (< c 300) y (+ y 1))))",
                  "(=> (and (p c t x y) (= t 6000000) (distinct x y)) false)")
    found, _, statistics = solve(text, "--engine", "split")
    assert found == "sat" and statistics["notes"]["winner"] == "phases"


@pytest.mark.parametrize("start, answer", [(0, "sat"), (1, "unsat")])
def test_two_loops_that_add_up_the_same_numbers_have_a_polynomial_invariant(start, answer):
    text = system({"first": "n k s", "second": "n k s t"}, "n k s t", "(=> (>= n 0) (first n 0 0))",
                  "(=> (and (first n k s) (< k n)) (first n (+ k 1) (+ s k)))",
                  f"(=> (and (first n k s) (>= k n)) (second n 0 s {start}))",
                  "(=> (and (second n k s t) (< k n)) (second n (+ k 1) s (+ t k)))",
                  "(=> (and (second n k s t) (>= k n) (distinct s t)) false)")
    assert solve(text, "--engine", "polynomials")[0] == answer


def test_the_solver_multiplies_products_out():
    text = "(set-logic QF_NIA)" + "".join(f"(declare-const {name} Int)" for name in "xyz") + "(assert (= z (+ x y)))"
    assert trawl(text + "(check-sat-assuming ((distinct (* z z) (+ (* x x) (* 2 x y) (* y y)))))"
                 "(check-sat-assuming ((distinct (* z z) (+ (* x x) (* y y)))))").stdout == "unsat\nsat\n"


@pytest.mark.parametrize("bad", [11, 216])
def test_the_forward_search_visits_all_states_of_a_finite_system(bad):
    text = system({"p": "x"}, "x", "(p 1)", "(=> (p x) (p (mod (* 6 x) 1009)))", f"(=> (and (p x) (= x {bad})) false)")
    reachable = {pow(6, power, 1009) for power in range(1009)}
    assert solve(text, "--engine", "forward")[0] == ("unsat" if bad in reachable else "sat")


def test_pdr_generalises_a_lemma_about_one_element_to_a_range():
    text = system({"p": "a i n"}, "a i n k", "(p a 0 n)", "(=> (and (p a i n) (< i n)) (p (store a i i) (+ i 1) n))",
                  "(=> (and (p a i n) (>= i n) (<= 0 k) (< k n) (distinct (select a k) k)) false)")
    found, witness, _ = solve(text, "--engine", "pdr")
    assert found == "sat" and "forall" in witness


@pytest.mark.parametrize("bad, answer", [(-1, "sat"), (3, "unsat")])
def test_the_definitions_of_quotients_move_to_where_they_are_used(bad, answer):
    cases = " ".join(f"(and (= i {k}) (= y (+ (mod x {k + 2}) (div (ite (> x {k}) x {k}) 100))))" for k in range(20))
    text = system({"p": "x"}, "x y i", "(p 21)", f"(=> (and (p x) (or {cases})) (p y))", f"(=> (p {bad}) false)")
    assert solve(text)[0] == solve(text, "--set", "simplify.sink=false")[0] == answer


def test_a_protocol_of_a_few_rounds_gets_a_model_from_its_images():
    text = system({"p": "c x y z"}, "c x y z", "(=> (distinct x y) (p 0 x y 0))",
                  "(=> (p 0 x y z) (p 1 x y (+ 1 (ite (< x y) (ite (< x 0) y (+ y 1)) x))))",
                  "(=> (p 1 x y z) (p 2 x y z))", "(=> (p 2 x y z) (p 2 x y z))",
                  "(=> (and (p c x y z) (>= c 2) (<= z y)) false)")
    found, witness, statistics = solve(text, "--engine", "kind", "--set=invariants.first=false",
                                       "--set=simplify.counters=false")
    assert found == "sat" and "exists" not in witness and statistics["notes"]["winner"] == "kind"


@pytest.mark.parametrize("use, answer", [("b2", "sat"), ("true", "unsat")])
def test_a_definition_loses_its_guard_only_if_that_dominates_its_uses(use, answer):
    blocks = " ".join(f"(=> b1 (= v{k} (+ x {k}))) (=> {use} (>= y v{k}))" for k in range(40))
    text = system({"p": "x"}, "x y b1 b2 " + " ".join(f"v{k}" for k in range(40)), "(p 0)",
                  f"(=> (and (p x) (=> b2 b1) (or b2 (= y {'x' if use == 'b2' else '(- 1)'})) {blocks}) (p y))",
                  "(=> (and (p x) (< x 0)) false)")
    assert solve(text)[0] == answer


@pytest.mark.parametrize("guard, answer", [("(> i j)", "sat"), ("(>= i j)", "unsat")])
def test_a_longer_sum_is_larger_by_a_product_of_bounds(guard, answer):
    text = system({"up": "s i", "down": "s i j"}, "s i j", "(up 0 0)", "(=> (up s i) (up (+ s i 1) (+ i 1)))",
                  "(=> (up s i) (down s i 0))", "(=> (down s i j) (down (- s j 1) i (+ j 1)))",
                  f"(=> (and (down s i j) {guard} (<= s 0)) false)")
    assert solve(text, "--engine", "polynomials", "--set", "trl.direction=forward")[0] == answer


@pytest.mark.parametrize("bound, answer", [("(>= y 0)", "unsat"), ("(>= y (- 1 x))", "unsat"), ("true", "sat")])
def test_the_larger_number_has_the_larger_square(bound, answer):
    text = f"(declare-const x Int)(declare-const y Int)(assert (and (> x y) {bound} (< (* x x) (* y y))))(check-sat)"
    assert trawl(text).stdout.strip() == answer


@pytest.mark.parametrize("element, verdict", [("1", "valid model"), ("(- 1)", "invalid model")])
def test_a_saved_model_may_define_a_fold_without_those_that_it_does_not_call(tmp_path, element, verdict):
    text = ("(set-logic HORN)(declare-datatypes ((L 0)) (((nil) (cons (hd Int) (tl L)))))(declare-fun p (L) Bool)"
            f"(assert (p nil))(assert (forall ((l L)) (=> (p l) (p (cons {element} l)))))(check-sat)")
    head, tail = (f"(let ((?t x)) (ite ((_ is cons) ?t) ({field} ?t) {other}))"
                  for field, other in [("hd", "0"), ("tl", "nil")])
    saved = tmp_path / "model"
    saved.write_text(f"((define-fun-rec |sum of L| ((x L)) Int (ite (= x nil) 0 (+ {head} (|sum of L| {tail}))))"
                     "(define-fun p ((l L)) Bool (>= (|sum of L| l) 0)))")
    assert run(text, "--check-witness", saved).stdout.startswith(verdict)
