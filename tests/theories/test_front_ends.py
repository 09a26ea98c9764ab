"""`forall` in bodies, recursive functions, heaps, and constants that the solver chooses."""
from random import Random

import pytest

from front_ends import GENERATORS, HEAP, LIST, horn
from theory_trials import check_witness, run, trawl

TICKS = 100_000_000
LOOP = "(declare-fun P ((Array Int Int) Int Int Int) Bool)"
LENGTH = LIST + "(define-fun-rec len ((l L)) Int (match l ((nil 0) ((cons x m) (+ 1 (len m))))))"
APPEND = "(define-fun-rec app ((l L) (m L)) L (ite (= l nil) m (cons (hd l) (app (tl l) m))))"
TWICE = "(define-fun-rec f ((n Int)) Int (ite (<= n 0) 0 (+ 2 (f (- n 1)))))"
PARITY = """(define-funs-rec ((even ((n Int)) Bool) (odd ((n Int)) Bool))
  ((or (<= n 0) (odd (- n 1))) (and (> n 0) (even (- n 1)))))"""
ENDLESS = "(define-fun-rec f ((n Int)) Int (+ 1 (f n)))"
TREES = "(declare-datatypes ((T 0) (C 0)) (((leaf (colour C)) (node (left T) (right T))) ((red) (black))))"
NEW_HEAP = """(declare-heap Heap Addr Range Obj (ref (as heap.null Addr))
  ((Obj 0)) (((num (value Int)) (ref (to Addr)))))"""


def summing(precondition, goal):
    return horn(LOOP, f"(=> {precondition} (P a n 0 0))",
                "(=> (and (P a n i s) (< i n)) (P a n (+ i 1) (+ s (select a i))))", f"(=> (P a n i s) {goal})")


def elements(condition):
    return f"(forall ((k Int)) (=> (and (<= 0 k) (< k n)) {condition}))"


def sorted_array(goal):
    order = "(forall ((k Int) (kk Int)) (=> (<= 0 k kk) (<= (select a k) (select a kk))))"
    return horn("(declare-fun P ((Array Int Int) Int) Bool)", f"(=> {order} (P a 0))", "(=> (P a i) (P a (+ i 1)))",
                f"(=> (P a i) ({goal} (select a 0) (select a i)))")


def counting(declarations, step, goal):
    return horn(declarations + "(declare-fun P (Int Int) Bool)", "(P 0 0)", f"(=> (P i s) (P (+ i 1) (+ s {step})))",
                f"(=> (P i s) {goal})")


def growing(goal):
    return horn(TREES + "(declare-fun P (T Int) Bool)", "(P (leaf red) 0)",
                "(forall ((tt T) (uu T)) (=> (and (P tt i) (P uu j)) (P (node tt uu) (+ i j 1))))",
                f"(forall ((tt T)) (=> (P tt i) (= (_size tt) {goal})))")


def script(declarations, *assertions):
    return (f"{declarations}(declare-const x Int)" + "".join(f"(assert {each})" for each in assertions) + "(check-sat)")


# Each is the same problem twice: as it is satisfiable, and as it is not.
PAIRS = {
    "precondition": [summing(elements(f"(>= (select a k) {low})"), "(>= s 0)") for low in ("0", "(- 1)")],
    "deep": [summing(elements("(= (select a k) 2)"), goal) for goal in ("(= s (* 2 i))", "(< s 20)")],
    "sorted": [sorted_array(goal) for goal in ("<=", "=")],
    "no-element": [summing(f"(not (exists ((k Int)) (< (select a k) {low})))", "(>= s i)") for low in (1, 0)],
    "eliminated": [counting("", 2, f"(exists ((k Int)) (= s (* {factor} k)))") for factor in (2, 4)],
    "both-signs": [counting("", 1, f"(= (> i {bound}) (forall ((k Int)) (=> (>= k s) (> k 3))))") for bound in (3, 4)],
    "in-a-term": [counting("", "(ite (exists ((k Int)) (< 0 k i)) 1 0)", goal) for goal in ("(<= s i)", "(< s 2)")],
    "premise": [horn("(declare-fun P (Int) Bool)", f"(=> (< x {last}) (P x))",
                     "(=> (forall ((k Int)) (=> (<= 2 k 4) (P k))) false)") for last in (4, 5)],
    "integers": [counting(TWICE, 2, goal) for goal in ("(= s (f i))", "(< (f i) 9)")],
    "mutual": [counting(PARITY, 2, goal) for goal in ("(even s)", "(even i)")],
    "taken-apart": [horn(LENGTH + "(declare-fun P (L Int) Bool)", "(P l (len l))",
                         "(=> (P (cons x l) n) (P l (- n 1)))", f"(=> (P l n) ({goal} n 0))") for goal in (">=", ">")],
    "size": [growing(goal) for goal in ("(+ (* 3 i) 2)", "(+ (* 2 i) 2)")],
    "size-of-own": [horn(TREES + "(declare-datatype B ((box (in C))))", f"(= (_size (box red)) {size})")
                    for size in (1, 2)],
    "script": [script(LENGTH + "(declare-const l L)", f"(= (len l) {length})") for length in ("3", "(- 1)")],
    "script-value": [script(TWICE, "(<= x 9)", f"(= (f x) {value})") for value in (14, 15)],
    "script-lists": [script(LENGTH + APPEND + "(declare-const l L)", "(= (app l (cons 2 nil)) (cons 1 (cons x nil)))",
                            f"(= x {last})") for last in (2, 3)],
    "heap": [horn(HEAP + "(declare-fun P (Heap Addr) Bool)",
                  "(P (newHeap (alloc h (num 1))) (newAddr (alloc h (num 1))))",
                  f"(=> (and (P h p) {apart}) (P (write h q (num 2)) p))", "(=> (P h p) (= (read h p) (num 1)))")
             for apart in ("(distinct p q)", "true")],
    "heap-names": [horn(NEW_HEAP, f"(=> (not (heap.valid h p)) (= (heap.read h p) (ref (heap.addr {place}))))")
                   for place in (0, 1)],
    # Records that differ where no address is valid are one heap.
    "one-heap": [horn(HEAP, f"(=> (not (or (valid g (nthAddr {first})) (valid h (nthAddr {first})))) (= g h))")
                 for first in (1, 2)],
    "constant": [horn("(declare-const c Int)(declare-fun P (Int) Bool)", "(P c)", "(=> (P x) (P (+ x 2)))",
                      f"(=> (P x) (and (> x 100) {more}))") for more in ("true", "(< c 50)")],
    "function": [horn("(declare-fun f (Int) Int)(declare-fun P (Int) Bool)", "(P 1)", "(P 2)",
                      f"(=> (P x) (> (f x) (f (- {mirror} x))))") for mirror in (7, 3)],
}


@pytest.mark.parametrize("name", PAIRS)
@pytest.mark.parametrize("answer", ["sat", "unsat"])
def test_both_answers_are_found_and_their_witnesses_read_back(name, answer):
    problem = PAIRS[name][answer == "unsat"]
    done = trawl(problem, "--check", "--witness", ticks=TICKS)
    verdict, witness = done.stdout.split("\n", 1)
    assert verdict == answer, done.report
    if witness:
        saved = check_witness(problem, witness)
        assert saved.stdout.startswith("valid"), saved.report


def test_a_lemma_about_functions_comes_from_the_model_of_their_graphs():
    problem = horn(LIST + TWICE, "(=> (>= n 0) (= (f n) (* 2 n)))")
    assert trawl(problem, "--check", ticks=TICKS).stdout == "sat\n"


def test_a_law_of_a_function_needs_no_logic_and_no_predicate():
    forest = "(declare-datatypes ((T 0) (F 0)) (((tree (below F))) ((bare) (grown (first T) (others F)))))"
    law = "(assert (forall ((t T) (f F)) (> (_size (grown t f)) (+ (_size t) (_size f)))))(check-sat)"
    assert trawl(forest + law, "--check", ticks=TICKS).stdout == "sat\n"


def test_the_kernel_refutes_assertions_that_bind_the_same_names():
    laws = "(assert (forall ((y Int)) (or (> y x) (< y 3))))(assert (forall ((y Int)) (or (< y x) (> y 5))))"
    assert trawl(f"(declare-const x Int){laws}(check-sat)", "--check").stdout == "unsat\n"


@pytest.mark.parametrize("problem", [counting(ENDLESS, 1, "(= s i)"), script(ENDLESS, "(> x 0)")])
def test_a_definition_that_may_be_contradictory_gives_no_sat(problem):
    done = run(problem, ticks=TICKS)
    assert done.stdout == "unknown\n" and "not seen to end" in done.stderr


@pytest.mark.parametrize("problem", [counting(ENDLESS, 1, "(< s 3)"), script(ENDLESS, "(> (f x) 0)")])
def test_unsat_needs_no_end_of_the_recursion(problem):
    assert trawl(problem, "--check", ticks=TICKS).stdout == "unsat\n"


def test_a_body_that_is_not_supported_leaves_its_whole_group_without_an_end():
    group = """(define-funs-rec ((f ((n Int)) Int) (g ((n Int)) Int))
      ((select (lambda ((i Int) (j Int)) i) n n) (+ n 1)))"""
    assert run(script(group, "(= (g 1) x)"), ticks=TICKS).stdout == "unknown\n"


def test_a_popped_definition_is_forgotten():
    text = f"(declare-const x Int)(push){ENDLESS}(assert (> (f x) 0))(check-sat)(pop){TWICE}(assert (= (f x) 4))"
    assert trawl(text + "(check-sat)(get-value (x (f 7)))").stdout.split() == "unsat sat ((x 2) ((f 7) 14))".split()


def test_the_values_of_a_model_are_those_that_were_chosen():
    problem = horn("(declare-const c Int)(declare-fun P (Int) Bool)", "(P c)", "(=> (P x) (= x 7))")
    printed = trawl(problem + "(get-value (c (P 7) (P 8)))").stdout
    assert printed.split() == "sat ((c 7) ((P 7) true) ((P 8) false))".split()


@pytest.mark.parametrize("assertions", [
    "(declare-const g Heap)(declare-fun Q (Heap) Bool)(assert (not (valid g (nthAddr 1))))(assert (Q g))"
    "(assert (not (Q emptyHeap)))",
    "(assert (exists ((p Addr)) (forall ((i Int)) (distinct p (nthAddr i)))))",
    "(declare-const c Addr)(declare-fun P (Addr) Bool)(assert (forall ((i Int)) (P (nthAddr i))))(assert (not (P c)))",
    "(declare-fun P (Addr) Bool)(assert (forall ((i Int)) (P (nthAddr i))))(declare-const c Addr)(assert (not (P c)))",
    "(declare-datatypes ((Box 0)) (((empty) (box (content Addr)))))"
    "(assert (forall ((i Int)) (distinct (content empty) (nthAddr i))))",
    "(declare-const r AddrRange)(assert (= r (newAddrRange (batchAlloc emptyHeap none 2))))"])
def test_what_the_encoding_of_heaps_could_get_wrong_is_unknown(assertions):
    assert run(HEAP + assertions + "(check-sat)").stdout == "unknown\n"


def test_a_value_never_tells_two_records_of_one_heap_apart():
    done = run(HEAP + "(declare-const h Heap)(assert (= (heap.size h) 0))(check-sat)(get-value ((= h emptyHeap)))")
    assert done.stdout.startswith("sat\n") and "false" not in done.stdout


@pytest.mark.parametrize("generator", GENERATORS, ids=lambda generator: generator.__name__)
def test_random_problems_get_the_answer_of_brute_force(generator):
    trials = [generator(Random(seed)) for seed in range(10)]
    done = run("(reset)".join(text for text, _ in trials), ticks=20 * TICKS)
    answers = done.stdout.split()
    expected = ["sat" if truth else "unsat" for _, truth in trials]
    assert answers == expected and len(set(answers)) == 2, done.report
