"""The circuits for bit-vectors, against their translation to integers."""
import itertools

import pytest
from theory_trials import split, trawl

BINARY = """concat bvadd bvsub bvmul bvand bvor bvxor bvnand bvnor bvxnor bvcomp bvudiv bvurem bvsdiv bvsrem bvsmod
  bvshl bvlshr bvashr bvule bvult bvuge bvugt bvsle bvslt bvsge bvsgt bvuaddo bvsaddo bvusubo bvssubo bvumulo bvsmulo
  bvsdivo = distinct""".split()
UNARY = split("""bvnot bvneg bvnego bv2nat sbv_to_int (_ extract 0 0) (_ repeat 2) (_ zero_extend 2) (_ sign_extend 2)
  (_ rotate_left 1) (_ rotate_right 5000)""")


def terms(x, y):
    return " ".join([f"({name} {x} {y})" for name in BINARY] + [f"({name} {x})" for name in UNARY])


def values(output):
    return [split(pair[1:-1])[1] for answer in split(output) if answer != "sat" for pair in split(answer[1:-1])]


@pytest.mark.parametrize("width", [1, 3])
@pytest.mark.parametrize("scripts", ["true", "false"])
def test_each_circuit_computes_what_the_operator_gives_on_constants(width, scripts):
    pairs = list(itertools.product([f"(_ bv{value} {width})" for value in range(2 ** width)], repeat=2))
    start = f"(set-logic QF_BV)(declare-const x (_ BitVec {width}))(declare-const y (_ BitVec {width}))"
    folded = trawl(start + "(check-sat)" + "".join(f"(get-value ({terms(x, y)}))" for x, y in pairs), ticks=10 ** 9)
    blasted = trawl(start + "".join(f"(check-sat-assuming ((= x {x}) (= y {y})))(get-value ({terms('x', 'y')}))"
                                    for x, y in pairs), "--set", f"words.blast-scripts={scripts}", ticks=10 ** 9)
    assert len(values(folded.stdout)) == len(pairs) * (len(BINARY) + len(UNARY))
    assert values(blasted.stdout) == values(folded.stdout)


@pytest.mark.parametrize("fact", split("""
  (= (bvadd x y) (bvadd (bvand x y) (bvor x y)))  (= (bvxor (bvxor x y) y) x)  (= (bvmul x y) (bvmul y x))
  (bvule (bvlshr x y) x)  (= (bvnot (bvand x y)) (bvor (bvnot x) (bvnot y)))"""))
def test_laws_of_wide_words_are_proved(fact):
    text = f"(set-logic QF_BV)(declare-const x (_ BitVec 64))(declare-const y (_ BitVec 64))(assert (not {fact}))"
    assert trawl(text + "(check-sat)", ticks=10 ** 8).stdout == "unsat\n"


@pytest.mark.parametrize("scripts", ["true", "false"])
def test_an_interpolant_speaks_of_the_shared_word(scripts):
    start = "".join(f"(declare-const {name} (_ BitVec 4))" for name in "xyz")
    first, second = "(and (bvult x #x4) (= y (bvadd x x)))", "(and (bvugt z #x8) (bvugt y z))"
    output = trawl(f"(set-logic QF_BV){start}(assert (! {first} :named a))(assert (! {second} :named b))"
                   "(check-sat)(get-interpolants a b)", "--set", f"words.blast-scripts={scripts}").stdout
    interpolant = split(output)[1][1:-1]
    assert not {"x", "z"} & set(interpolant.replace(")", " ").split())
    checks = f"(check-sat-assuming ({first} (not {interpolant})))(check-sat-assuming ({second} {interpolant}))"
    assert trawl(f"(set-logic ALL){start}{checks}").stdout == "unsat\nunsat\n"
