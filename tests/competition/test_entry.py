"""Runs Trawl as CHC-COMP does: the templates' options, the tool definition's command, and the validator's reading."""
import subprocess
from pathlib import Path
from types import SimpleNamespace
from typing import Any
from xml.etree import ElementTree

import pytest

from tests.competition.validator import Rejected, query

TRACKS = {"LIA-Lin", "LIA", "LIA-Lin-Arrays", "LIA-Arrays", "ADT-LIA", "ADT-LIA-Arrays", "LRA-Lin", "BV-Lin", "BV"}
LIMITS = SimpleNamespace(cpu_cores=8, memory=30 * 10**9)
LIST = "(declare-datatypes ((List 0)) (((nil) (cons (head Int) (tail List)))))"


def loop(sort: str, start: str, step: str, bad: str, before: str = "", name: str = "P") -> str:
    """A variable x that begins in `start`, becomes `step` again and again, and must never be `bad`."""
    return f"""(set-logic HORN) {before}
(declare-fun {name} ({sort}) Bool)
(assert (forall ((x {sort})) (=> {start} ({name} x))))
(assert (forall ((x {sort}) (y {sort}) (i Int)) (=> (and ({name} x) (= y {step})) ({name} y))))
(assert (forall ((x {sort}) (i Int)) (=> (and ({name} x) {bad}) false)))
(check-sat)
(exit)
"""


COUNTER = loop("Int", "(= x (- 4))", "(+ x 2)", "(or (= x 7) (< x (- 4)))")
LENGTHS = f"""(set-logic HORN) {LIST}
(declare-fun Length (List Int) Bool)
(assert (Length nil 0))
(assert (forall ((x List) (n Int) (h Int)) (=> (Length x n) (Length (cons h x) (+ n 1)))))
(assert (forall ((x List) (n Int) (m Int)) (=> (and (Length x n) (Length x m) (< n m)) false)))
(check-sat)
"""
SAFE = {
    "integers": ("LIA-Lin", COUNTER),
    "booleans": ("LIA-Lin", loop("Bool", "x", "(or x (> i 0))", "(not x)")),
    "reals": ("LRA-Lin", loop("Real", "(= x (- (/ 1.0 3.0)))", "(+ x 0.5)", "(< x (- 0.5))").replace(" (i Int)", "")),
    "bit-vectors": ("BV-Lin", loop("(_ BitVec 8)", "(= x #x02)", "(bvadd x #x04)", "(= x #x07)")),
    "bit-vector-ranges": ("BV", loop("(_ BitVec 5)", "(= x #b00001)", "(ite (bvult x #b01010) (bvadd x #b00001) x)",
                                     "(bvugt x #b01100)")),
    "arrays": ("LIA-Lin-Arrays", loop("(Array Int Int)", "(= (select x 0) 1)", "(store x 1 i)", "(< (select x 0) 1)")),
    "whole-arrays": ("LIA-Arrays", loop("(Array Int Int)", "(= x ((as const (Array Int Int)) 0))",
                                        "(store x i (+ (select x i) 1))", "(< (select x i) 0)")),
    "records": ("ADT-LIA-Arrays", loop(
        "|a pair|", "(= (n x) (select (|the cells| x) 0))",
        "(pair (+ (n x) 1) (store (|the cells| x) 0 (+ (n x) 1)))", "(> (n x) (select (|the cells| x) 0))",
        "(declare-datatypes ((|a pair| 0)) (((pair (n Int) (|the cells| (Array Int Int))))))")),
    "enumerations": ("ADT-LIA", loop("Light", "(= x red)", "(ite (= x red) green red)", "(= x off)",
                                     "(declare-datatypes ((Light 0)) (((red) (green) (off))))")),
    "lists": ("ADT-LIA", loop("List", "(= x (cons 0 nil))", "(cons (+ (head x) 1) x)",
                              "(or ((_ is nil) x) (< (head x) 0))", LIST)),
    "quoted-names": ("LIA-Lin", loop("Int", "(= x 0)", "(+ x 1)", "(< x 0)", name="|main@loop: (1);#|")),
    "needless-bars": ("LIA-Lin", loop("Int", "(= x 0)", "(+ x 1)", "(< x 0)", name="|x0|")),
    "inlined-unused-and-nullary": ("LIA", """(set-logic HORN)
(declare-fun Unused (Int Bool) Bool) (declare-fun A (Int) Bool) (declare-fun B (Int) Bool) (declare-fun Fail () Bool)
(assert (A 1))
(assert (forall ((x Int) (y Int)) (=> (and (A x) (A y)) (A (+ x y)))))
(assert (forall ((x Int)) (=> (A x) (B (* 2 x)))))
(assert (forall ((x Int)) (=> (and (B x) (< x 2)) Fail)))
(assert (=> Fail false))
(check-sat)
"""),
}


def template(entry: Path, name: str) -> ElementTree.Element:
    return ElementTree.parse(entry / f"benchmark-defs/{name}.xml.template").getroot()


def options_of(benchmark: ElementTree.Element, track: str) -> list[str]:
    options = benchmark.findall("option") + benchmark.findall(f"*/tasks[@name='{track}']/option")
    return [word for option in options for word in (option.get("name"), option.text) if word]


def compete(tool: Any, trawl: str, options: list[str], problem: str, folder: Path) -> tuple[str, str]:
    """BenchExec's status, and the log."""
    (folder / "problem.smt2").write_text(problem)
    command = tool.cmdline(trawl, options, SimpleNamespace(single_input_file=str(folder / "problem.smt2")), LIMITS)
    log = subprocess.run(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, timeout=120).stdout
    return tool.determine_result(SimpleNamespace(output=log.splitlines())), log


def ask(script: str, *solver: str) -> str:
    return subprocess.run(solver or ("z3", "-in", "-T:60"), input=script, capture_output=True, text=True).stdout.strip()


@pytest.mark.parametrize("name, verdict", [("trawl", None), ("trawl-model", "true")])
def test_the_templates_enter_every_track_with_the_competitions_limits(entry: Path, name: str, verdict: str) -> None:
    benchmark = template(entry, name)
    assert benchmark.attrib == {"tool": "trawl", "cpuCores": "8", "memlimit": "30 GB", "timelimit": "30 min",
                                "hardtimelimit": "30 min"}
    tracks = benchmark.findall("rundefinition[@name='CHC-COMP2026_check-sat']/tasks")
    assert {track.get("name") for track in tracks} == TRACKS
    for track in tracks:
        assert track.findtext("includesfile") == f"../chc-comp26-benchmarks/{track.get('name')}.set"
        assert [each.get("expectedverdict") for each in track.findall("propertyfile")] == [verdict]


def test_the_tool_has_a_name_an_executable_and_a_version(tool: Any, trawl: str) -> None:
    assert tool.executable(SimpleNamespace(find_executable={"trawl": trawl}.get)) == trawl
    assert f"{tool.name().lower()} {tool.version(trawl)}" == ask("", trawl, "--version")


def test_limits_are_passed_on_unless_an_option_sets_them(tool: Any) -> None:
    task, unlimited = SimpleNamespace(single_input_file="f"), SimpleNamespace(cpu_cores=None, memory=None)
    assert tool.cmdline("t", [], task, LIMITS) == ["t", "--jobs=8", "--memory=27179", "f"]
    assert tool.cmdline("t", ["--jobs", "1", "--memory=9"], task, LIMITS) == ["t", "--jobs", "1", "--memory=9", "f"]
    assert tool.cmdline("t", [], task, unlimited) == ["t", "f"]


@pytest.mark.parametrize("name", ["trawl", "trawl-model"])
@pytest.mark.parametrize("problem, extra, status", [
    (COUNTER, [], "true"),
    (COUNTER, ["-v"], "true"),
    (COUNTER.replace("(= x 7)", "(= x 8)"), [], "false"),
    (COUNTER, ["--ticks=1"], "unknown"),
    ("(assert (P", [], "ERROR"),
    (COUNTER, ["--no-such-flag"], "ERROR"),
], ids=["sat", "verbose", "unsat", "limit", "malformed", "usage"])
def test_statuses(entry: Path, tool: Any, trawl: str, tmp_path: Path, name: str, problem: str, extra: list[str],
                  status: str) -> None:
    assert compete(tool, trawl, options_of(template(entry, name), "LIA-Lin") + extra, problem, tmp_path)[0] == status


@pytest.mark.parametrize("name", SAFE)
def test_the_validator_accepts_a_model_of_every_sort(entry: Path, tool: Any, trawl: str, tmp_path: Path,
                                                     name: str) -> None:
    track, problem = SAFE[name]
    status, log = compete(tool, trawl, options_of(template(entry, "trawl-model"), track), problem, tmp_path)
    assert status == "true", log
    script = query(problem, log)
    assert ask(script) == "unsat", script
    # cvc5, another of the validators, is stricter about sorts and syntax.
    assert ask(script, "cvc5", "--lang=smt2", "--parse-only") == "", script


def test_the_model_track_does_without_recursive_functions(entry: Path, tool: Any, trawl: str, tmp_path: Path) -> None:
    _, log = compete(tool, trawl, ["--model"], LENGTHS, tmp_path)
    assert "define-fun-rec" in log and ask(query(LENGTHS, log)).startswith("(error")
    for track in ("ADT-LIA", "ADT-LIA-Arrays"):
        options = [*options_of(template(entry, "trawl-model"), track), "--timeout=0.5"]
        assert "define-fun-rec" not in compete(tool, trawl, options, LENGTHS, tmp_path)[1]


def test_a_wrong_model_is_refuted() -> None:
    assert ask(query(COUNTER, "sat\n((define-fun P ((x Int)) Bool true))")) == "sat"


@pytest.mark.parametrize("log", ["unknown\n", "sat\n", "sat\n()", "sat\n((define-fun P ((x Int)) Bool true))\nnote"])
def test_a_log_without_exactly_one_whole_model_is_rejected(log: str) -> None:
    with pytest.raises(Rejected):
        query(COUNTER, log)
