"""Loops and scripts over wide words that need laws, single bits or normal forms."""
import json

import pytest
from theory_trials import check_witness, split, trawl

WORD = "(_ BitVec 32)"
TOP = 2 ** 256 - 1


def word(value):
    return f"#x{value:08x}"


def wide(operator, a, b):
    return f"(bv2nat ({operator} ((_ int2bv 256) {a}) ((_ int2bv 256) {b})))"


def loop(start, step, bad, sort=WORD, guard="true"):
    """Over the state `x` and `y`, with the input `k`."""
    rules = (f"(=> {start} (P x y))", f"(=> (and (P x y) {guard}) (P {step}))", f"(=> (and (P x y) {bad}) false)")
    clauses = "".join(f"(assert (forall ((x {sort}) (y {sort}) (k {sort})) {rule}))" for rule in rules)
    return f"(set-logic HORN)(declare-fun P ({sort} {sort}) Bool){clauses}(check-sat)"


SAFE = {
    "a bit stays set": loop(f"(= x {word(16)})", "(bvor x k) y", f"(= (bvand x {word(16)}) {word(0)})"),
    "a mask guards bits": loop(f"(= x {word(5)})", f"(bvxor x (bvand k {word(0xfff0)})) y",
                               f"(distinct (bvand x {word(15)}) {word(5)})"),
    "odd bits stay clear": loop(f"(= x {word(1)})", f"(bvor x (bvshl x {word(2)})) y",
                                f"(distinct (bvand x {word(0xaaaaaaaa)}) {word(0)})"),
    "masking never grows": loop("(= x y)", "(bvand x k) y", "(bvugt x y)"),
    "a remainder is less": loop("(bvult x y)", "(bvurem (bvadd x k) y) y", "(bvuge x y)"),
    "twins agree": loop("(= x y)", "(bvxor (bvmul x k) (bvurem k x)) (bvxor (bvmul k y) (bvurem k y))",
                        "(distinct x y)"),
    "a wide or grows": loop(f"(and (= x y) (<= 0 y {TOP}))", wide("bvor", "x", "k") + " y", "(< x y)", "Int"),
    "a wide xor stays narrow": loop("(= x 0)", wide("bvxor", "x", "k") + " y", f"(>= x {2 ** 100})", "Int",
                                    f"(<= 0 k {2 ** 100 - 1})"),
}
UNSAFE = {
    "xor may grow": loop("(= x y)", "(bvxor x k) y", "(bvugt x y)"),
    "bits are shifted in": loop(f"(= x {word(16)})", f"(bvxor (bvshl x {word(1)}) (bvand k (bvor y {word(1)}))) y",
                                f"(and (= y {word(2)}) (= x {word(0x1234)}))"),
}


@pytest.mark.parametrize("name", [*SAFE, *UNSAFE])
def test_a_loop_is_decided_and_its_witness_is_read_back(name):
    problem = SAFE.get(name) or UNSAFE[name]
    answer, witness = trawl(problem + ("(get-model)" if name in SAFE else "(get-proof)"), "--check",
                            ticks=50_000_000).stdout.split("\n", 1)
    assert answer == ("sat" if name in SAFE else "unsat")
    assert check_witness(problem, witness).returncode == 0


def test_the_end_of_a_view_does_not_cut_the_check_of_its_model_short():
    square = "(bv2nat (bvmul ((_ int2bv 12) x) ((_ int2bv 12) x)))"
    done = trawl(f"""(set-logic HORN)(declare-fun P (Int) Bool)(assert (P 10))
                     (assert (forall ((x Int)) (=> (P x) (= {square} 100))))(check-sat)""",
                 "--stats=json", ticks=30_000_000)
    statistics = json.loads(done.stderr)
    first_view = 1_000_000
    assert "words.laws" not in statistics["counts"] and statistics["counts"]["check.ticks"] > first_view
    assert (done.stdout, statistics["notes"]["check"]) == ("sat\n", "confirmed")


def script(commands, *flags):
    words = "".join(f"(declare-const {name} {WORD})" for name in "stuvxyz")
    start = f"(set-logic QF_AUFBV){words}(declare-const a (Array {WORD} {WORD}))(declare-fun f ({WORD}) {WORD})"
    return split(trawl(start + commands, *flags, ticks=30_000_000).stdout)


@pytest.mark.parametrize("fact", split("""
  (= (bvmul x (bvadd y z)) (bvadd (bvmul z x) (bvmul x y)))
  (= ((_ extract 15 0) (bvmul x (bvsub y z))) (bvmul (bvsub ((_ extract 15 0) y) ((_ extract 15 0) z))
                                                     ((_ extract 15 0) x)))
  (or (= y #x00000000) (bvult (bvurem x y) y))
  (=> (= (bvxor x y) #x00000000) (= (bvand (f x) z) (bvand z (f y))))
  (=> (= (bvand x y) (bvor x y)) (= (bvnot (select a (select a x))) (bvnot (select a (select a y)))))
  (= (select (store (store a x y) (bvor x #x00000001) y) (bvor x (bvand z #x00000001))) y)"""))
def test_a_fact_about_words_is_proved(fact):
    assert script(f"(assert (not {fact}))(check-sat)", "--check") == ["unsat"]


def test_reads_and_results_have_the_values_of_their_bits():
    fact = """(and (= (bvxor (f x) (select a (f y))) #x12345678) (= (bvadd x y) #x00000007) (bvugt (f y) (f x))
                   (= (select a #x00000003) (bvnot (f #x00000003))) (= (bvor x #x00000001) #x00000003))"""
    answer, values = script(f"(assert {fact})(check-sat)(get-value ({fact}))", "--check")
    assert (answer, values[-6:]) == ("sat", "true))")


def test_a_definition_is_used_in_its_own_frame_only():
    claim = "(check-sat-assuming ((distinct (bvmul x s) (bvadd (bvmul x y) (bvmul x z)))))"
    assert script(f"(push)(assert (= s (bvadd y z))){claim}(pop){claim}") == ["unsat", "sat"]


def test_a_defined_constant_has_its_value():
    output = script(f"(assert (= s (bvadd y y)))(assert (= y {word(3)}))(check-sat)(get-value (s))")
    assert output[0] == "sat" and "(_ bv6 32)" in output[1].replace(word(6), "(_ bv6 32)")


def test_a_disjunction_gives_only_the_equations_of_all_its_branches():
    either = "(assert (or (and (= x s) (= s y) (= u v)) (and (= x t) (= t y) (= u z))))"
    checks = "".join(f"(check-sat-assuming ((distinct {pair})))" for pair in ("x y", "x s", "u v"))
    assert script(either + checks) == ["unsat", "sat", "sat"]


def test_a_chain_of_diamonds_is_refuted():
    names = "".join(f"(declare-const {name}{i} {WORD})" for name in "xyz" for i in range(31))
    chain = "".join(f"(assert (or (and (= x{i} y{i}) (= y{i} x{i + 1})) (and (= x{i} z{i}) (= z{i} x{i + 1}))))"
                    for i in range(30))
    assert script(f"{names}{chain}(assert (distinct x0 x30))(check-sat)") == ["unsat"]
