from collections import Counter
from xml.etree import ElementTree

import pytest

from benchmarks.runner import problems, tracks_plot
from benchmarks.runner.base import read_csv
from benchmarks.runner.results import Row
from benchmarks.runner.tracks import Track


@pytest.fixture
def tracks(bench):
    """The sets chc and reals, and a Z3 that says sat to everything."""
    bench.install("z3", f"#!/bin/sh\necho z3 >>{bench.log}\necho sat\n")
    indexes = {"chc/published.csv": "file,family,verdict,Z3 GSpacer,Z3 Spacer\na.smt2,f,sat,1,99\nb.smt2,f,unsat,1,1\n",
               "reals/index.csv": "file,family,verdict,z3,z3 seconds\nc.smt2,f,,sat,0.5\nd.smt2,g,sat,,\n"}
    files = {"chc/problems/a": "sat", "chc/problems/b": "unsat",
             "reals/problems/c": "sat", "reals/problems/d": "unknown"}
    for name, text in (indexes | {f"{name}.smt2": f"; do echo {answer}\n" for name, answer in files.items()}).items():
        (bench.data / name).parent.mkdir(parents=True, exist_ok=True)
        (bench.data / name).write_text(text)
    return ["tracks", "chc", "reals", "--data", bench.data, "--trawl", bench.solver, "--out", bench.out]


def columns(bench, *titles):
    return [" ".join(line[title] for title in titles) for line in read_csv(bench.out / "report" / "tracks.csv")]


def test_all_tracks_share_one_table_and_the_faults_of_z3_fail_nothing(bench, tracks):
    status, output = bench(*tracks)
    assert status == 0 and "z3: b: WRONG ANSWER" in output and "Confirmed" not in output
    assert columns(bench, "Track", "Problems", "Solved", "sat", "unsat", "Z3 solved", "Z3 is", "Faults") == [
        "chc 2 2 1 1 1 run 0", "reals 2 1 1 0 2 run 0"]
    assert (bench.out / "report" / "tracks.md").read_text() in output
    assert "Z3 (run): 2" in ElementTree.parse(bench.out / "report" / "tracks.svg").getroot().itertext()


def test_a_run_of_all_tracks_resumes_and_can_be_shown(bench, tracks):
    assert bench(*tracks, "--sample", 1)[0] == 0 and len(bench.calls()) == 4
    assert bench(*tracks)[0] == 0 and len(bench.calls()) == 8
    assert bench("show", bench.out)[1].count("\ndefault: 10 s") == 2


def test_stored_results_of_z3_stand_in_for_it_and_are_cut_at_our_limit(bench, tracks):
    assert bench(*tracks, "--recorded")[0] == 0 and "z3" not in bench.calls()
    assert columns(bench, "Z3 solved", "Z3 is") == ["1 published", "1 recorded"]
    assert "-" not in columns(bench, "Time ratio")


def test_a_rejected_witness_is_counted_and_fails_the_run(bench, tracks):
    checker = bench.program("checker", '#!/bin/sh\ncase $1 in */a.smt2) exit 0;; */b.smt2) exit 2;; esac\nexit 1\n')
    assert bench(*tracks, "--recorded", "--checker", checker)[0] == 1
    assert columns(bench, "Confirmed", "Undecided", "Rejected", "Faults") == ["1 1 0 0", "0 0 1 1"]


def test_an_answer_of_z3_against_ours_is_a_fault_until_our_witness_refutes_it(bench, tracks):
    (bench.data / "reals" / "problems" / "c.smt2").write_text("; do echo unsat\n")
    assert bench(*tracks, "--witness")[0] == 1 and columns(bench, "Z3 solved", "Faults")[1] == "2 1"
    assert bench(*tracks, "--checker", "true")[0] == 0 and columns(bench, "Z3 solved", "Faults")[1] == "1 0"


def test_the_results_of_single_runs_are_reported_without_running(bench, tracks):
    bench("run", "--data", bench.data / "reals", "--trawl", bench.solver, "--out", bench.out / "reals", "-t", 4)
    assert bench("tracks", "--from", bench.out)[0] == 0 and len(bench.calls()) == 2
    assert columns(bench, "Track", "Limit", "Solved", "Z3 is") == ["reals 4 s 1 recorded"]
    for wrong in (["chc", "reals"], ["real"], ["--full"], ["--checker", "true"]):
        assert bench("tracks", "--from", bench.out, *wrong)[0] == 2


def test_the_plot_stays_small_however_many_problems_there_are():
    solved = {str(n): Row(str(n), "", "", "", "sat", "solved", 10 ** (n / 1000 - 2)) for n in range(3000)}
    assert len(tracks_plot.cactus_panels([Track("t", 3000, "", 10, solved, solved, "run", Counter(), 0)])) < 3500


def test_a_sample_has_each_family_in_proportion():
    found = [problems.Problem(str(n), "", "ab"[n % 4 == 0], "") for n in range(100)]
    assert [problem.family for problem in problems.spread(found, 4)] == list("aaab")
