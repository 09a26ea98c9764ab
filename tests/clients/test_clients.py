"""What the tools that run Trawl in another solver's place read, and what people read."""
import os
import re
import subprocess

import pytest

TRAWL = os.environ["TRAWL"]
FOR_PROOF = ["rlimit=2000000", "fp.spacer.mbqi=false", "fp.xform.slice=false", "fp.xform.inline_linear=false",
             "fp.xform.inline_eager=false"]
# It has one derivation: A(1), A(2), and their difference.
DIFFERENCE = """(set-logic HORN)
(declare-fun A (Int) Bool)(declare-fun |the B| (Int Bool) Bool)(declare-fun error_target_3 () Bool)
(assert (! (A 1) :named start))
(assert (forall ((x Int)) (=> (and (A x) (< x 2)) (A (+ x 1)))))
(assert (! (forall ((x Int) (y Int) (unused Int)) (=> (and (A x) (A y)) (|the B| (- x y) true))) :named subtract))
(assert (forall ((d Int)) (=> (and (|the B| d true) (= d (- 1))) error_target_3)))
(assert (=> error_target_3 false))
"""
SAFE = """(set-logic HORN)(declare-fun Z (Int) Bool)(declare-fun B () Bool)
(assert (Z 0))(assert (forall ((x Int)) (=> (and (Z x) (> x 0)) B)))(assert (=> B false))"""


def run(program, arguments, text):
    return subprocess.run([str(program), *arguments], input=text, text=True, capture_output=True, timeout=60)


@pytest.fixture
def eld(tmp_path):
    (tmp_path / "eld").symlink_to(TRAWL)
    return tmp_path / "eld"


def parse(text):
    stack = [[]]
    for token in re.findall(r"\|[^|]*\||[()]|[^\s()|]+", text):
        if token == "(":
            stack.append([])
        elif token == ")":
            stack[-2].append(stack.pop())
        else:
            stack[-1].append(token.strip("|"))
    return stack[0]


def without_lets(item, names):
    if isinstance(item, str):
        return names.get(item, item)
    if item[0] == "let":
        return without_lets(item[2], names | {name: without_lets(bound, names) for name, bound in item[1]})
    return [without_lets(part, names) for part in item]


def as_solidity_reads(response):
    """The tree of facts. The compiler wants one expression after `unsat`, which has declarations and then a proof of
    `false`; it follows the first premise of that, and the premises of each hyper-resolution."""
    answer, commands = parse(response)
    assert answer == "unsat"
    assert all(len(command) == 4 for command in commands if command[0] == "declare-fun")
    (proof,) = [without_lets(command, {}) for command in commands if command[0] == "proof"]
    assert len(proof) == 2 and proof[1][-1] == "false"

    def tree(node):
        premises = node[2:-1] if node[0][1] == "hyper-res" else []
        return node[-1], sorted(map(tree, premises), key=str)

    return tree(proof[1][1])


def test_the_solidity_compiler_reads_the_same_tree_as_from_z3():
    query = "(set-option :produce-proofs true)" + DIFFERENCE + "(check-sat)\n(get-proof)"
    ours = as_solidity_reads(run(TRAWL, ["-in", "-smt2", *FOR_PROOF], query).stdout)
    one = (["A", "1"], [])
    assert ours == ("query!0", [("error_target_3", [(["the B", ["-", "1"], "true"], [one, (["A", "2"], [one])])])])
    unnamed = re.sub(r"\(! (.*) :named \w+\)", r"\1", query)
    assert ours == as_solidity_reads(run("z3", ["-in", *FOR_PROOF], unnamed).stdout)


def test_get_proof_keeps_its_form_without_the_compilers_parameters():
    for arguments in ([], ["-in", "fp.xform.slice=false"]):
        assert run(TRAWL, arguments, DIFFERENCE + "(check-sat)(get-proof)").stdout.startswith("unsat\n(derivation\n")


def test_a_table_has_the_names_lines_and_variables_of_the_clauses():
    rows = [re.split(r"  +", line) for line in run(TRAWL, ["--table"], DIFFERENCE + "(check-sat)").stdout.splitlines()]
    assert rows[:2] == [["unsat"], ["step", "clause", "line", "from", "derives", "with"]]
    numbers = {row[-2 if row[1] == "#2" else -1]: row[0] for row in rows[2:5]}
    assert rows[2] == ["1", "start", "3", "(A 1)"]
    assert rows[5][1:3] + rows[5][4:] == ["subtract", "5", "(|the B| (- 1) true)", "x = 1, y = 2"]
    assert rows[5][3].endswith(", " + numbers["(A 2)"])
    assert rows[-1] == ["6", "#5", "7", "5", "false"]
    assert run(TRAWL, ["--table"], SAFE + "(check-sat)").stdout == "sat\n"


def test_a_table_names_rules():
    rules = "(declare-rel R (Int))(declare-var v Int)(rule (=> (= v 4) (R v)) four)(query R)"
    assert re.search(r"1 +four +1 +\(R 4\) +v = 4\n", run(TRAWL, ["--table"], rules).stdout)


def test_eld_prints_a_counterexample_from_false_back(eld):
    lines = run(eld, ["-hsmt", "-in", "-cex", "-t:20", "-portfolio"], DIFFERENCE + "(check-sat)(get-model)").stdout
    assert lines.startswith("unsat\n\n0: FALSE -> 1\n1: error_target_3 -> 2\n2: the B(-1, true) -> ")
    assert len(lines.splitlines()) == 8
    assert "\n0: false -> 1\n1: error_target_3 -> 2\n2: (|the B| (- 1) true)" in run(eld, ["-scex"], DIFFERENCE).stdout
    values = ("(declare-datatype L ((nil) (cons (hd Int) (tl L))))(declare-fun P (L (Array Int Int) (_ BitVec 8)) Bool)"
              "(define-const f Bool (P (cons 2 nil) (store ((as const (Array Int Int)) 0) 1 5) #xff))"
              "(assert f)(assert (not f))")
    assert "1: P(cons(2, nil), store(const(0), 1, 5), mod_cast(0, 255, 255))\n" in run(eld, ["-cex"], values).stdout


def test_eld_prints_a_model_only_when_its_flag_asks(eld):
    assert run(eld, ["-hsmt", "-in", "-cex"], SAFE + "(check-sat)(get-model)").stdout == "sat\n"
    lines = run(eld, ["-hsmt", "-in", "-ssol"], SAFE + "(check-sat)").stdout.splitlines()
    assert lines[:3] == ["sat", "(", "    (define-fun B () Bool false)"] and lines[4:] == [")"]


def test_eld_counts_seconds_and_refuses_what_it_cannot_do(eld):
    assert run(eld, ["-t:1"], DIFFERENCE).stdout == "unsat\n"
    assert run(eld, ["-hin"], SAFE).returncode == 2
    assert run(TRAWL, ["-hsmt"], SAFE).returncode == 2


def test_bv2int_is_signed_only_under_the_name_eld(eld):
    script = "(set-logic HORN)(assert (< (bv2int #xff) 0))(check-sat)"
    assert (run(eld, [], script).stdout, run(TRAWL, [], script).stdout) == ("sat\n", "unsat\n")


def labels_of(graph):
    """Checks that outside its strings, the graph has only generated names."""
    string = r'"(?:[^"\\]|\\.)*"'
    assert re.fullmatch(r"digraph \{\n(  (\w+|\w+ -> \w+)( \[[\w=, +]*\])?;\n)*\}\n", re.sub(string, "", graph))
    return "".join(text[1:-1] for text in re.findall(string, graph))


@pytest.mark.parametrize("bound, answer, shown", [(0, "sat", "(x0 Int)"), (-1, "unsat", "by #2, line 2")])
def test_a_drawing_keeps_every_name_as_text(tmp_path, bound, answer, shown):
    name = '|a"]; x -> y <b>&lt; ö|'
    script = (f"(set-logic HORN)(declare-fun {name} (Int) Bool)(assert ({name} 0))\n"
              f"(assert (forall ((x Int)) (=> (and ({name} x) (> x {bound})) false)))(check-sat)")
    assert run(TRAWL, ["--draw", tmp_path / "g.dot"], script).stdout == answer + "\n"
    labels = labels_of((tmp_path / "g.dot").read_text())
    assert r'a\"]; x -> y <b>&#38;lt; &#246;' in labels and shown in labels


def test_a_drawing_never_replaces_the_input(tmp_path):
    (tmp_path / "p.smt2").write_text(SAFE)
    assert run(TRAWL, ["--draw", tmp_path / "p.smt2", tmp_path / "p.smt2"], "").returncode == 1
    assert (tmp_path / "p.smt2").read_text() == SAFE
