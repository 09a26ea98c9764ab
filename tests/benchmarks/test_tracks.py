import pytest

from benchmarks.runner import pins, problems
from benchmarks.runner.results import load_run


@pytest.fixture
def track(bench):
    (bench.data / "published.csv").unlink()
    (bench.data / "index.csv").write_text("file,source,family,verdict,z3,z3 seconds\n")

    def add(name, answer, verdict, z3):
        (bench.data / "problems" / f"{name}.smt2").write_text(f"; do echo {answer}\n")
        with (bench.data / "index.csv").open("a") as index:
            index.write(f"{name}.smt2,a/{name}.smt2,a,{verdict},{z3}\n")

    return add


def test_z3_is_a_peer_in_summaries_misses_and_reports(bench, track):
    track("ours", "sat", "sat", ",")
    track("theirs", "unknown", "", "unsat,0.5")
    track("slow", "unknown", "sat", "sat,9")
    status, output = bench.run("--timeout", 5)
    lines = [line.split() for line in output.splitlines()]
    assert status == 0 and lines[2][-1] == "Z3" and lines[5] == "all 3 1 1 0 2 0 0 0 0 1".split()
    output = bench("show", bench.out, "--missed", "z3")[1]
    assert "1 problems that z3 solves" in output and "theirs" in output
    bench("report", bench.out)
    assert (bench.out / "report" / "table.csv").read_text().splitlines()[1:] == [
        "default,1,1,1,0,0", "Z3 (recorded),1,0,0,1,1"]


@pytest.mark.parametrize("verdict, before, after", [
    ("", "DISAGREEMENT", "DISAGREEMENT: sat, but Z3's recorded answer is unsat; the checker confirms"),
    ("unsat", "WRONG ANSWER", "VERDICT OVERRULED: sat, but the known verdict is unsat; the checker confirms"),
])
def test_a_dispute_is_a_fault_until_the_witness_is_confirmed(bench, track, verdict, before, after):
    track("a", "sat", verdict, "unsat,0.1")
    status, output = bench.run("--checker", bench.program("undecided", "#!/bin/sh\nexit 2\n"))
    assert status == 1 and before in output
    status, output = bench("check", bench.out, "--checker", "true", "--timeout", 100)
    assert status == 0 and after in output and list(load_run(bench.out / "default").solved()) == ["a"]
    assert bench("report", bench.out)[0] == 0
    assert "that a witness settles: 1" in (bench.out / "report" / "index.html").read_text()


def test_a_track_is_found_by_name_and_recorded_apart(bench, track, monkeypatch):
    track("a", "sat", "sat", ",")
    monkeypatch.setattr(problems, "FETCHED", bench.folder)
    command = ["run", "pa", "--track", "reals", "--trawl", bench.solver, "--out", bench.out, "--ticks", 9]
    assert "fetch --track reals" in bench(*command)[1]
    bench.data.rename(bench.folder / "reals")
    assert bench(*command)[0] == 0 and bench.calls()[0].startswith("--engine pa")
    bench("record", bench.out, "--out", bench.folder / "reference")
    assert (bench.folder / "reference" / "reals" / "pa.csv").exists()


def test_a_withheld_verdict_counts_neither_in_a_given_folder_nor_in_stored_results(bench, track, monkeypatch):
    track("a", "sat", "unsat", "sat,0.1")
    assert bench.run()[0] == 1
    monkeypatch.setattr(pins, "withheld_sources", lambda: {"a/a.smt2"})
    status, output = bench("show", bench.out)
    assert status == 0 and "all 1 1 1 0 0 0 0 0 0 1".split() in [line.split() for line in output.splitlines()]
    assert bench.run("--fresh")[0] == 0


def test_the_lists_withhold_verdicts_by_their_source():
    assert "eldarica-misc/BV/dillig/24.c-bv_000.smt2" in pins.withheld_sources()


def test_a_disputed_verdict_is_withheld_outside_the_samples_too():
    source = "eldarica-misc/BV/dillig/07.c-bv_000.smt2"
    assert source not in {pin.source for pin in pins.of_track("bitvectors")}
    assert source in pins.withheld_sources()
