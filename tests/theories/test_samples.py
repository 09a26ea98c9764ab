"""Programs over a heap: invariants from samples, ledgers, and arrays that have bases."""
import json
import random
from itertools import product

import pytest
from theory_trials import check_witness, trawl

OBJECT = "(declare-datatypes ((Node 0) (Object 0)) (((node (data Int) (next Int))) ((held (get Node)) (none))))"
HEAP = "(Array Int Object)"
VARIABLES = f"(h {HEAP}) (n Int) (x Int) (y Int) (d Int) (e Int) (o Object) (a Int) (b Int)"
STATE = {name: name for name in "hnxy"}


def field(name, pointer):
    return f"({name} (get (select h {pointer})))"


def valid(pointer):
    return f"((_ is held) (select h {pointer}))"


class Program:
    """Has a heap `h` of `n` objects, and the pointers `x` and `y`. It fails if it uses one that is not valid."""

    def __init__(self, ledger=False):
        self.ledger, self.places = ledger, {0}
        self.clauses = [f"(p0 ((as const {HEAP}) none) 0 0 0)"]

    def step(self, start, end, guard="true", uses=None, writes=None, **changes):
        self.places |= {start, end}
        before = f"(p{start} h n x y)"
        if uses:
            self.clauses.append(f"(=> (and {before} (not {valid(uses)})) false)")
            guard = f"{guard} {valid(uses)}" + f" (ledger {uses} o) (= o (select h {uses}))" * self.ledger
        if writes:
            changes["h"] = "(store h {} {})".format(*writes)
            self.clauses += [f"(=> (and {before} {guard}) (ledger {' '.join(writes)}))"] * self.ledger
        self.clauses.append(f"(=> (and {before} {guard}) (p{end} {' '.join((STATE | changes).values())}))")

    def allocate(self, start, end, pointer, data="d", following="e", guard="true"):
        self.step(start, end, guard, writes=("(+ n 1)", f"(held (node {data} {following}))"), n="(+ n 1)",
                  **{pointer: "(+ n 1)"})

    def link(self, start, end, pointer, target):
        self.step(start, end, uses=pointer, writes=(pointer, f"(held (node {field('data', pointer)} {target}))"))

    def fail(self, place, guard):
        self.clauses.append(f"(=> (and (p{place} h n x y) {guard}) false)")

    def text(self):
        declared = "".join(f"(declare-fun p{place} ({HEAP} Int Int Int) Bool)" for place in sorted(self.places))
        return (f"(set-logic HORN){OBJECT}{declared}(declare-fun ledger (Int Object) Bool)\n"
                + "".join(f"(assert (forall ({VARIABLES}) {each}))\n" for each in self.clauses) + "(check-sat)")


def stack(ledger=False, last="0"):
    """Pushes nodes with the data 7 onto the list `x`, whose end points to `last`. Then it frees them from place 2."""
    program = Program(ledger)
    program.allocate(0, 1, "x", 7, last)
    program.allocate(1, 1, "x", 7, "x")
    program.step(1, 2)
    program.step(2, 3, "(distinct x 0)")
    program.step(3, 2, uses="x", writes=("x", "none"), x=field("next", "x"), y="x")
    return program


def solve(text, *flags):
    done = trawl(text, "--check", "--witness", "--stats=json", *flags, ticks=150_000_000)
    answer = done.stdout.split()[0]
    assert answer == "unknown" or check_witness(text, done.stdout).stdout.startswith("valid"), done.report
    return answer, done.stdout, json.loads(done.stderr.splitlines()[-1])


@pytest.mark.parametrize("ledger", [False, True])
@pytest.mark.parametrize("last, answer", [("0", "sat"), ("1", "unsat"), ("e", "unsat")])
def test_a_list_can_be_freed_only_if_it_ends_in_null(ledger, last, answer):
    found, witness, statistics = solve(stack(ledger, last).text(), "--engine", "samples")
    assert (found, statistics["notes"]["winner"]) == (answer, "samples")
    assert ("forall" in witness) if answer == "sat" else ("(ledger " in witness) == ledger


@pytest.mark.parametrize("guard, answer", [
    (f"{valid('a')} (distinct {field('data', 'a')} 7)", "sat"), (f"{valid('a')} (> a x)", "sat"),
    (f"{valid('a')} (>= a x)", "unsat"), (f"{valid('0')}", "sat"), ("(= n 9) (= x 2)", "unsat")])
def test_an_invariant_speaks_of_all_objects_that_are_left(guard, answer):
    program = stack()
    program.fail(2, guard)
    assert solve(program.text(), "--engine", "samples")[0] == answer


def test_the_field_of_a_freed_object_may_have_any_value():
    program = stack()
    program.fail(2, f"(distinct y 0) (= {field('data', 'y')} 5)")
    assert trawl(program.text(), "--engine", "samples", ticks=20_000_000).stdout == "unknown\n"


def test_a_failure_that_no_walk_meets_is_not_proved_away():
    program = stack()
    program.fail(1, "(= n 100000)")
    assert trawl(program.text(), "--engine", "samples", ticks=30_000_000).stdout == "unknown\n"


@pytest.mark.parametrize("listed, answer", [("(held (node 7 0))", "unsat"), ("(held (node 8 0))", "sat")])
def test_a_ledger_that_lacks_what_is_read_still_blocks_the_step(listed, answer):
    program = Program()
    program.allocate(0, 1, "x", 7, 0)
    program.clauses.append(f"(=> (p1 h n x y) (ledger x {listed}))")
    program.fail(1, "(ledger x o) (= o (select h x))")
    assert solve(program.text())[0] == answer


@pytest.mark.parametrize("element", ["Int", "Object"])
def test_a_summary_of_the_indices_is_no_ledger(element):
    array = f"(Array Int {element})"
    clauses = ["(p h 0)", "(=> (and (p h s) (>= i 0) (= (select h i) v)) (good i))",
               "(=> (and (p h s) (good i) (distinct (select h i) v)) (p (store h i v) (ite (< i 0) (+ s 1) s)))",
               "(=> (and (p h s) (> s 3000) (= (select h s) v)) false)"]
    text = (f"(set-logic HORN){OBJECT}(declare-fun p ({array} Int) Bool)(declare-fun good (Int) Bool)" + "".join(
        f"(assert (forall ((h {array}) (i Int) (s Int) (v {element})) {each}))" for each in clauses) + "(check-sat)")
    assert solve(text)[0] == "sat"


def test_walks_leave_numbers_alone_that_square_at_each_step():
    program = Program()
    program.allocate(0, 1, "x", 3, 0)
    program.step(1, 1, uses="x", writes=("x", f"(held (node (* {field('data', 'x')} {field('data', 'x')}) 0))"))
    assert solve(program.text(), "--engine", "samples")[0] == "sat"


def test_the_engine_says_that_it_needs_a_heap():
    text = "(declare-fun p (Int) Bool)(assert (p 0))(assert (forall ((x Int)) (=> (p x) (p (+ x 2)))))"
    done = trawl(f"(set-logic HORN){text}(assert (=> (p 8) false))(check-sat)", "--engine", "samples")
    assert done.stdout == "unknown\n" and "no heap" in done.stderr


def random_program(seed, ledger):
    """Makes two nodes, and then repeats a few statements on them."""
    choices, program = random.Random(seed), Program(ledger)
    program.allocate(0, 1, "x", following="0")
    program.allocate(1, 2, "y", following="x")
    length = choices.randint(2, 4)
    for i in range(length):
        start, end, (one, other) = 2 + i, 2 + (i + 1) % length, choices.sample("xy", 2)
        kind = choices.randrange(6)
        if kind <= 1:
            program.allocate(start, end, one, following=choices.choice([one, other, "0"]))
        elif kind == 2:
            program.link(start, end, one, choices.choice([one, other, "0"]))
        elif kind == 3:
            program.step(start, end, f"(distinct {field('next', other)} 0)", other, **{one: field("next", other)})
        elif kind == 4:
            program.step(start, end, uses=other, **{one: field("next", other)})
        else:
            program.step(start, end, "(distinct x y)", one, (one, "none"), **{one: other})
    program.fail(2, f"(not {valid('x')})")
    return program.text()


def test_random_programs_have_one_answer_by_samples_and_by_unrolling_and_with_a_ledger(mode):
    decided = []
    for seed in range(6):
        runs = [trawl(random_program(seed, ledger), "--engine", engine, *mode, ticks=ticks).stdout.strip()
                for ledger, (engine, ticks) in product([False, True], [("samples", 12_000_000), ("bmc", 500_000)])]
        assert len(set(runs) - {"unknown"}) <= 1, random_program(seed, True)
        decided.append(runs[0])
    assert {"sat", "unsat"} <= set(decided)


@pytest.mark.parametrize("bound, answer", [("(< i n)", "sat"), ("(<= i n)", "unsat")])
def test_arrays_at_different_bases_are_compared_at_each_offset(bound, answer):
    array, state = "(Array Int Int)", "a b c p q r n"
    variables = " ".join(f"({name} {array if name in 'abc' else 'Int'})" for name in state.split() + ["i"])
    clauses = [f"(one {state} 0)",
               f"(=> (and (one {state} i) (< i n)) (one a (store b (+ q i) (select a (+ p i))) c p q r n (+ i 1)))",
               f"(=> (and (one {state} i) (>= i n)) (two {state} 0))",
               f"(=> (and (two {state} i) (< i n)) (two a b (store c (+ r i) (select b (+ q i))) p q r n (+ i 1)))",
               f"(=> (and (two {state} n) (<= 0 i) {bound} (distinct (select a (+ p i)) (select c (+ r i)))) false)"]
    text = ("(set-logic HORN)"
            + "".join(f"(declare-fun {name} ({array * 3}{' Int' * 5}) Bool)" for name in ("one", "two"))
            + "".join(f"(assert (forall ({variables}) {each}))" for each in clauses) + "(check-sat)")
    found, _, statistics = solve(text, "--engine", "samples")
    assert (found, statistics["notes"]["winner"]) == (answer, "offset-samples")
