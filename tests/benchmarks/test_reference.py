import pytest

from benchmarks.runner.reference import Outcome, comparable


@pytest.fixture
def recorded(bench):
    """Reference results at 100 ticks, and a function that reproduces them."""
    bench.problem("a", "echo sat; " + bench.statistics(ticks=7))
    bench.problem("b", "echo unknown; echo tick limit >&2; " + bench.statistics(ticks=102))
    bench.run("loat", "--ticks", 100)
    assert bench("record", bench.out, "--out", bench.folder / "reference")[0] == 0
    return lambda *more: bench("reproduce", "loat", *bench.options(), "--fresh", "--reference",
                               bench.folder / "reference", *more)


def test_a_recorded_run_is_reproduced(bench, recorded):
    lines = (bench.folder / "reference" / "loat.csv").read_text().splitlines()
    assert lines[1:3] == ["# ticks: 100", "# CaDiCaL: 2.1.3"]
    assert lines[-3:] == ["problem,answer,ticks", "a,sat,7", "b,timeout,102"]
    status, output = recorded("--ticks", 100)
    assert status == 0 and "loat: identical to the reference on 2 of 2" in output and "hint" not in output
    assert bench.calls()[0].startswith("--preset loat")


def test_a_difference_is_listed_with_its_likely_cause(bench, recorded):
    bench.program("solver", f"#!/bin/sh\necho sat\n{bench.statistics(ticks=7, cadical='3.0.0')}\n")
    bench.run("loat", "--fresh")
    output = bench("show", bench.out, "--reference", bench.folder / "reference")[1]
    assert "on 1 of 2" in output and "b: sat after 7 ticks, but the reference has timeout after 102 ticks" in output
    assert "CaDiCaL is 3.0.0 here and 2.1.3 in the reference" in output


def test_under_a_wall_limit_what_both_finished_is_compared(bench, recorded):
    bench.program("solver", '#!/bin/sh\ncase "$*" in *b.smt2*) sleep 1.1; echo unknown;; *) echo sat;; esac\n'
                  + bench.statistics(ticks=7))
    output = recorded("--timeout", 1)[1]
    assert "on 1 of 1" in output and "1 more cannot be compared" in output and "--ticks 100" in output


@pytest.mark.parametrize("ours, theirs, expected", [
    (("sat", 50), ("stopped", 40), False), (("sat", 50), ("stopped", 60), True), (("sat", 50), ("timeout", 40), False),
    (("timeout", 100), ("sat", 150), False), (("timeout", 100), ("timeout", 200), False),
    (("timeout", 100), ("crash", 0), True), (("stopped", 0), ("sat", 5), False), (("unknown", 5), ("sat", 9), True),
])
def test_a_stopped_run_differs_only_if_it_passed_the_end_of_the_other(ours, theirs, expected):
    assert comparable(Outcome(*ours), Outcome(*theirs), same_limit=False) == expected


@pytest.mark.parametrize("action, limit, status", [("echo sat", [], 2), ("echo unsat", ["--ticks", 9], 1)])
def test_a_run_without_ticks_or_with_faults_is_not_recorded(bench, action, limit, status):
    bench.problem("a", action)
    bench.run(*limit)
    assert bench("record", bench.out, "--out", bench.folder / "reference")[0] == status
    assert not (bench.folder / "reference").exists()


def test_a_damaged_reference_is_named(bench, recorded):
    (bench.folder / "reference" / "loat.csv").write_text("problem\n")
    status, output = bench("show", bench.out, "--reference", bench.folder / "reference")
    assert status == 2 and "loat.csv is not a file of reference results" in output


def test_the_papers_table_is_reproduced_without_the_cheap_invariants(bench, recorded):
    assert recorded("--table")[0] == 0
    for engine in ("pdr", "pdkind", "imc", "tpa", "lawi", "abmc", "pa", "kind", "bmc"):
        assert any(call.startswith(f"--engine {engine} --set invariants.first=false") for call in bench.calls())
