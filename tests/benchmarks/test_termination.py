import shutil
import subprocess

import pytest

from benchmarks.runner import pins, suites
from benchmarks.runner.base import ROOT
from benchmarks.runner.checker import termination as checker
from benchmarks.runner.checker.goals import Invalid
from tests.benchmarks.test_fetch import git, repository

HEADER = "name,repository,source,blob,family,verdict,Slow,Quick\n"


@pytest.fixture
def pinned(bench, monkeypatch):
    """Makes the set from (name, action, verdict, peers' seconds), and returns the command for it."""
    def make(*problems, suite=suites.TERMINATION):
        folder, origin = bench.folder / "sets", bench.folder / "origin"
        url = repository(origin, {name + suite.suffix: f"; do {action}\n".encode() for name, action, _, _ in problems})
        (folder / suite.name).mkdir(parents=True)
        (folder / "repositories.toml").write_text(f'[own]\nurl = "{url}"\n')
        (folder / suite.name / suite.listing).write_text(HEADER + "".join(
            f"{name},own,{name}{suite.suffix},{git(origin, 'hash-object', name + suite.suffix)},loops,"
            f"{verdict},{peers}\n"
            for name, _, verdict, peers in problems))
        monkeypatch.setattr(pins, "SETS", folder)
        return [suite.name, "--data", bench.folder / "fetched", "--trawl", bench.solver, "--out", bench.out]
    return make


def cells(output, name):
    line = next(line for line in output.splitlines() if line.startswith(f"| {name}"))
    return [int(cell) for cell in line.strip("|").split("|")[1:]]


def test_the_set_is_fetched_run_scored_beside_its_peers_and_resumed(bench, pinned):
    command = pinned(("a", "echo YES", "YES", "20,1"), ("b", "echo NO", "", ","), ("c", "echo MAYBE", "NO", "3,"))
    status, output = bench(*command)
    assert status == 0 and "fetching" in output
    assert [cells(output, name) for name in ("Trawl", "Slow", "Quick", "Any")] == [
        [1, 1, 2], [0, 1, 1], [1, 0, 1], [1, 1, 2]]
    assert "fetching" not in bench(*command)[1] and len(bench.calls()) == 3


def test_a_wrong_answer_and_a_crash_are_faults(bench, pinned):
    status, output = bench(*pinned(("a", "echo NO", "YES", ","), ("b", "exit 3", "NO", ",")))
    assert status == 1 and "a: WRONG ANSWER NO" in output and "b: status 3" in output
    assert cells(output, "Trawl") == [0, 0, 0]


def test_the_checker_outranks_the_verdict(bench, pinned):
    command = pinned(("a", "echo NO; echo good", "YES", ","), ("b", "echo YES; echo bad", "YES", ","))
    status, output = bench(*command, "--checker", bench.program("checker", "#!/bin/sh\ngrep -q good\n"))
    assert status == 1 and "b: WRONG ANSWER YES invalid" in output and "a: WRONG" not in output
    assert "1 confirmed, 0 undecided, 1 rejected" in output and cells(output, "Trawl") == [0, 1, 1]


def test_a_changed_problem_is_refused(bench, pinned):
    command = pinned(("a", "echo YES", "YES", ","))
    (bench.folder / "origin" / "a.ari").write_text("other")
    subprocess.run(["git", "-C", bench.folder / "origin", "-c", "user.name=test", "-c", "user.email=t@example.invalid",
                    "commit", "-qam", "Change it"], check=True)
    status, output = bench(*command)
    assert status == 2 and "a differs" in output and not bench.calls()


def test_the_committed_list_has_the_published_counts():
    problems = suites.listed(suites.TERMINATION)
    verdicts = [problem.pin.verdict for problem in problems]
    assert (len(problems), verdicts.count("YES"), verdicts.count("NO")) == (803, 442, 351)
    assert sum((problem.peers["T2"] or 99) <= 10 for problem in problems) == 641
    assert len(pins.repository("tpdb").commit) == 40


def test_vmt_is_fetched_scored_and_resumed_in_its_own_words(bench, pinned):
    command = pinned(("a", "echo safe", "safe", "20,1"), ("b", "echo unsafe", "unsafe", ","),
                     ("c", "echo unknown", "unsafe", "3,"), suite=suites.VMT)
    status, output = bench(*command)
    assert status == 0 and [cells(output, name) for name in ("Trawl", "Slow")] == [[1, 1, 2], [0, 1, 1]]
    assert "fetching" not in bench(*command)[1]
    assert [call.rpartition("/")[2] for call in bench.calls()] == ["a.vmt.gz", "b.vmt.gz", "c.vmt.gz"]


def test_a_wrong_answer_and_a_word_of_another_format_are_faults_in_vmt(bench, pinned):
    status, output = bench(*pinned(("a", "echo unsafe", "safe", ","), ("b", "echo YES", "safe", ","), suite=suites.VMT))
    assert status == 1 and "a: WRONG ANSWER unsafe" in output and "b: status 0: YES" in output
    assert cells(output, "Trawl") == [0, 0, 0]


def test_the_committed_list_of_vmt_is_complete():
    problems = suites.listed(suites.VMT)
    verdicts = [problem.pin.verdict for problem in problems]
    assert (len(problems), verdicts.count("safe"), verdicts.count("unsafe")) == (103, 80, 23)
    assert all(len(problem.pin.blob) == 40 and all(problem.peers.values()) for problem in problems)
    assert len(pins.repository("vmt").commit) == 40


@pytest.mark.skipif(not shutil.which("z3"), reason="needs z3")
@pytest.mark.parametrize("name, part, damage, fault", [
    ("nested", "(> i 0)", "(> i 1)", "rule 2 leaves the invariant"),
    ("nested", "0 i 0 j", "0 i 0", "nothing falls on the cycle"),
    ("swap", "x y (+ x y)", "x", "no measure of loop falls"),
    ("past-zero", "(< x 0)", "(< x 2)", "cannot stay in the recurrent set"),
    ("past-zero", "(loop (- 1))", "(loop (- 2))", "rule 2 does not give"),
])
def test_the_checker_confirms_a_proof_and_rejects_it_when_damaged(name, part, damage, fault):
    problem, proof = ((ROOT / "tests/temporal/inputs" / name).with_suffix(kind).read_text()
                      for kind in (".ari", ".witness"))
    checker.check(problem, proof)
    with pytest.raises(Invalid, match=fault):
        checker.check(problem, proof.replace(part, damage))
