"""Terms mean what they do in Z3Py, print as they are written, and refuse what has no meaning."""
import copy
import pickle
import random
from fractions import Fraction

import pytest
import z3

import trawl
from problems import x, y, z
from trawl import (And, Array, BitVec, BitVecs, BitVecSort, BitVecVal, Bool, BoolSort, Const, CreateDatatypes, Datatype,
                   DeclareSort, EnumSort, Exists, Extract, ForAll, Function, If, Int, IntSort, IntVal, K, Not, Real,
                   RealVal, Store, String, parse, sat, simplify, solve, substitute, unsat, variables)

INTEGERS = ["a + b", "a - b", "a * b", "a / b", "a % b", "-a", "3 - a", "7 / b", "a ** 2", "a < b", "a <= b", "a > b",
            "a >= 2", "a == b", "a != b", "Distinct(a, b, 1)", "Sum([a, b, 1])", "Product(a, b)", "If(a < b, a, b)",
            "ToReal(a) / 4 + Q(1, 3)", "ToInt(ToReal(a) / 3)", "IsInt(ToReal(a) / 2)", "Int2BV(a, 3)",
            "Xor(a < b, a < 0)", "Implies(a < b, a < 0)", "Or(a < b, Not(a < 0))", "Store(K(IntSort(), a), 1, b)[b]"]
WORDS = ["a + b", "a - b", "a * b", "a / b", "a % b", "-a", "~a", "a & b", "a | 5", "a ^ b", "a << 2", "a >> b",
         "1 << b", "a + -1", "a < b", "a <= b", "a > b", "a >= b", "a == 3", "ULT(a, b)", "ULE(a, b)", "UGT(a, b)",
         "UGE(a, b)", "UDiv(a, b)", "URem(a, b)", "SRem(a, b)", "LShR(a, 1)", "RotateLeft(a, 1)", "RotateRight(a, 3)",
         "Concat(a, b, a)", "Extract(2, 1, a)", "ZeroExt(2, a)", "SignExt(2, a)", "RepeatBitVec(2, a)", "BV2Int(a)",
         "BV2Int(a, True)", "Sum(a, b)"]


def z3_value(term):
    term = z3.simplify(term)
    if z3.is_bool(term):
        return bool(term)
    return term.as_fraction() if z3.is_real(term) else term.as_long()


@pytest.mark.parametrize("text, width", [(each, None) for each in INTEGERS] + [(each, 4) for each in WORDS])
def test_an_operator_agrees_with_z3_on_constants_in_a_model_and_as_text(text, width):
    def constants(module, *numbers):
        return [module.BitVecVal(each, width) if width else module.IntVal(each) for each in numbers]

    def made(module, a, b):
        return eval(text, vars(module) | {"a": a, "b": b})

    generator = random.Random(text)
    a, b = BitVecs("a b", width) if width else (x, y)
    for _ in range(4):
        numbers = generator.randint(-8, 7), generator.choice([-7, -2, -1, 1, 2, 5])
        expected = z3_value(made(z3, *constants(z3, *numbers)))
        assert simplify(made(trawl, *constants(trawl, *numbers))).value() == expected
    term, given = made(trawl, a, b), [a == numbers[0], b == numbers[1]]
    assert solve(given).model().eval(term).value() == expected
    solver = trawl.Solver()
    solver.add(given, term != expected)
    assert solver.check() == unsat and solve(solver.to_smt2()) == unsat


def test_terms_print_as_they_are_written():
    p, a, b = Bool("p"), Array("a", IntSort(), IntSort()), BitVec("b", 8)
    for text in ["(y - z) * 2", "x - (y + 1)", "-(x + 1)", "And(x < y, Not(p))", "(x < y) == p", "Store(a, x, 1)[y]",
                 "ForAll([x, y], Exists([z], x + y == z))", "Extract(3, 0, b + 1 & ~b)", "If(p, x % 2, -3)"]:
        assert repr(eval(text, globals() | {"p": p, "a": a, "b": b})) == text
    assert repr(x.next - x) == "x' - x" and (x.next <= -1).sexpr() == "(<= |x'| (- 1))"


def test_numbers_are_exact():
    r, huge = Real("r"), 7**9000
    assert solve(3 * r == 0.1).model()[r].value() == Fraction(1, 30)
    assert solve(r == RealVal("1/3") + x, x == 1).model()[r].as_fraction() == Fraction(4, 3)
    assert solve(x == huge + 1).model()[x].as_long() == huge + 1
    assert BitVecVal(-3, 8).as_long() == 253 and BitVecVal(-3, 8).as_signed_long() == -3


def test_strings_keep_every_character():
    text = 'a "b" \\u{41} \N{SNOWMAN}\0'
    solver = trawl.Solver()
    solver.add(String("s") == text)
    for result in (solve(solver.assertions()), solve(solver.to_smt2())):
        assert result.model()[String("s")].value() == text


def test_arrays_come_back_as_values():
    a = Array("a", BitVecSort(4), BoolSort())
    value = solve(a == Store(K(BitVecSort(4), False), 3, True)).model()[a].value()
    assert (value[3], value[4], value.entries, value.default) == (True, False, {3: True}, False)
    assert solve(a == value, Not(a[3])) == unsat


def tree_and_forest():
    tree, forest = Datatype("Tree"), Datatype("Forest")
    tree.declare("node", ("name", IntSort()), ("children", forest))
    forest.declare("nil").declare("cons", ("head", tree), ("tail", forest))
    return CreateDatatypes(tree, forest)


def test_datatypes_may_contain_each_other():
    tree, forest = tree_and_forest()
    t = Const("t", tree)
    solver = trawl.Solver()
    solver.add(tree.name(t) == 4, tree.children(t) == forest.cons(tree.node(5, forest.nil), forest.nil))
    for result in (solve(solver.assertions()), solve(solver.to_smt2())):
        value = result.model()[t].value()
        assert (value.constructor, value.name, value.children.head.name) == ("node", 4, 5)
        assert repr(value) == "node(4, cons(node(5, nil), nil))"
    assert solve(forest.is_nil(tree.children(t)), forest.is_cons(tree.children(t))) == unsat


def test_sorts_that_are_declared_alike_are_equal_and_others_are_not():
    assert tree_and_forest() == tree_and_forest()
    old, new = EnumSort("Colour", ["red"])[0], EnumSort("Colour", ["red", "green"])[0]
    with pytest.raises(TypeError, match="another sort"):
        Const("c", old) == Const("d", new)
    with pytest.raises(ValueError, match="already a sort"):
        solve(Const("c", old) == old.red, Const("d", new) == new.red)


def test_uninterpreted_sorts_and_functions():
    thing = DeclareSort("Thing")
    a, b = trawl.Consts("a b", thing)
    f = Function("f", thing, IntSort())
    model = solve(f(a) == 1, f(b) == 2).model()
    assert model[a].value() != model[b].value() and model.eval(f(model[b])).value() == 2
    assert solve(f(a) == 1, f(b) == 2, a == b) == unsat


def test_terms_are_keys_and_can_be_pickled():
    tree, forest = tree_and_forest()
    term = And(Function("f", IntSort(), tree)(x + 1) == tree.node(1, forest.nil), Real("r") < 0.5)
    assert {x + 1: "found"}[Int("x") + 1] == "found" and y not in {x, 1, 2}
    assert pickle.loads(pickle.dumps(term)) is term and copy.deepcopy(term) is term
    assert y in variables(x + y) and z not in variables(x + y)


def test_substitution_respects_quantifiers():
    assert substitute(x - y, (x, y), (y, x)) is y - x
    assert substitute(And(x > 0, ForAll(x, x > y)), {x: 1}) is And(IntVal(1) > 0, ForAll(x, x > y))
    assert solve(substitute(Exists(x, x > y), {y: x})) == sat
    assert list(variables(Exists(x, x > y), z)) == [y, z]


def test_deep_and_widely_shared_terms_need_no_recursion():
    deep, shared = x, x
    for _ in range(5000):
        deep = deep + 1
    for _ in range(100):
        shared = If(shared > y, shared - 1, shared + 1)
    assert solve(substitute(deep, {x: y}) == 0).model()[y].value() == -5000
    assert repr(deep).endswith("+ 1") and repr(shared).endswith("...")
    [read] = parse(f"(declare-const x Int) (declare-const y Int) (assert {(shared == 1).sexpr()})")
    assert solve(x == 101, y == 0).model().eval(read)


def test_only_constants_are_true_or_false():
    model = solve(x == 4).model()
    assert model[x] > 3 and not model[x] == 5 and model.eval(x > 3)
    for slip in (lambda: bool(x > 0), lambda: 0 < x < 2, lambda: x > 0 and y > 0, lambda: x in [y], lambda: bool(x)):
        with pytest.raises(TypeError, match="neither true nor false"):
            slip()


@pytest.mark.parametrize("error, slip", [
    (TypeError, lambda: x + Bool("p")), (TypeError, lambda: x + "1"), (TypeError, lambda: And(x)),
    (TypeError, lambda: x + None), (TypeError, lambda: x[0]), (TypeError, lambda: x << 1),
    (TypeError, lambda: x.value()),
    (TypeError, lambda: BitVec("a", 4) + BitVec("b", 8)), (TypeError, lambda: BitVec("a", 4) + x),
    (TypeError, lambda: Real("r") % 2), (TypeError, lambda: list(Array("a", IntSort(), IntSort()))),
    (TypeError, lambda: Function("f", IntSort(), IntSort())(1, 2)), (TypeError, lambda: Function("f", int)),
    (TypeError, lambda: ForAll(x + 1, True)), (TypeError, lambda: Int(3)), (TypeError, lambda: And(z3.Bool("p"))),
    (TypeError, lambda: x == Function("c", IntSort())), (TypeError, lambda: x != [1]),
    (TypeError, trawl.Term), (AttributeError, lambda: setattr(x, "op", "+")),
    (ValueError, lambda: BitVec("a", 4) + 16), (ValueError, lambda: BitVec("a", 0)), (ValueError, lambda: x ** y),
    (ValueError, lambda: Extract(4, 0, BitVec("a", 4))), (ValueError, lambda: Int("a|b")),
    (ValueError, lambda: Real("r") + float("nan")), (ValueError, lambda: EnumSort("E", ["a", "a"])),
    (ValueError, lambda: Datatype("Empty").create()), (AttributeError, lambda: tree_and_forest()[0].leaf),
    (ValueError, lambda: solve(Function("f", IntSort())() == Function("f", IntSort(), IntSort())(1))),
    (ValueError, lambda: solve(trawl.ltl.G(x > 0))),
])
def test_misuse_is_an_exception(error, slip):
    with pytest.raises(error):
        slip()
