import gzip

import pytest

from benchmarks.runner import problems, queries_command
from benchmarks.runner.smt import Outcome, Timing, folder_table, mean_ratio


def time_scripts(bench, action, expected, *arguments, command="smt"):
    (bench.data / "script.smt2").write_text(f"; do {action}\n")
    if expected:
        (bench.data / "script.expected").write_text(expected)
    reference = bench.program("reference", f"#!/bin/sh\necho reference >>{bench.log}\necho sat\necho unsat\n")
    return bench(command, bench.data, "--trawl", bench.solver, "--reference", reference,
                 "--cache", bench.folder / "cache", *arguments)


def test_the_ratio_is_a_geometric_mean():
    found = [Outcome("s", Timing([], ours, 0, ""), Timing([], 1.0, 0, ""), []) for ours in (0.01, 1.0)]
    assert mean_ratio(found) == pytest.approx(0.1)


@pytest.mark.parametrize("action, expected, status, words", [
    ("echo sat; echo sat", "sat\nsat\n", 0, "0 faults"),
    ("echo sat; echo sat", "sat\nunsat\n", 1, "WRONG ANSWER at check 2"),
    ("echo sat; echo sat", None, 1, "WRONG ANSWER at check 2"),
    ("echo sat", None, 1, "only 1 of 2 answers"),
    ("echo sat; echo unknown", None, 0, "1 unfinished"),
    ("exit 1", None, 1, "crash with status 1"),
    ("kill -SEGV $$", None, 1, "crash with status 139"),
])
def test_answers_are_checked_against_the_file_or_else_the_reference(bench, action, expected, status, words):
    result = time_scripts(bench, action, expected)
    assert result[0] == status and words in result[1]


def test_a_script_stopped_at_the_limit_is_unfinished_but_no_fault(bench):
    status, output = time_scripts(bench, "sleep 600", "sat\n", "--timeout", 0.5)
    assert status == 0 and "timeout" in output and "0 faults, 1 unfinished" in output


def test_an_ablation_runs_each_variant_and_the_reference_once(bench):
    for _ in range(2):
        status, output = time_scripts(bench, "echo sat", "sat\n", "--set", "a=1 b=2", command="ablate-smt")
    assert status == 0 and "| a=1 b=2" in output
    assert bench.calls().count("reference") == 1
    assert sum(call.startswith("--set a=1 --set b=2") for call in bench.calls()) == 2


def test_a_check_that_the_limit_may_have_cut_is_not_recorded(bench):
    dump = r"""while [ "$1" != --dump-queries ]; do shift; done; printf '(check-sat)\n(check-sat)\n(pop' >"$2";"""
    bench.problem("finished", dump + "echo sat")
    bench.problem("cut", dump + "echo unknown")
    assert bench("queries", *bench.options())[0] == 0
    assert gzip.decompress((bench.out / "finished.smt2.gz").read_bytes()) == b"(check-sat)\n" * 2
    assert gzip.decompress((bench.out / "cut.smt2.gz").read_bytes()) == b"(check-sat)\n"


DUMP = r"""while [ "$1" != --dump-queries ]; do shift; done; echo '(check-sat)' >"$2"; echo sat"""


def dumped(folder):
    return sorted(str(path.relative_to(folder)).removesuffix(".smt2.gz") for path in folder.rglob("*.gz"))


def test_by_default_three_engines_dump_from_three_tracks_under_a_tick_limit(bench, monkeypatch):
    for track in ("chc", "nonlinear", "reals"):
        (bench.folder / track).mkdir()
        (bench.folder / track / f"{track}.smt2").write_text(f"; do {DUMP}\n")
    monkeypatch.setattr(problems, "default_folder", lambda track: bench.folder / track)
    monkeypatch.setattr(queries_command, "RESULTS", bench.out)
    monkeypatch.setenv("TRAWL", str(bench.solver))
    assert bench("queries")[0] == 0
    assert dumped(bench.out / "queries") == [f"{engine}/{track}" for engine in ("bmc", "pdr", "trl")
                                             for track in ("chc", "nonlinear", "reals")]
    assert all("--ticks 50000000" in call for call in bench.calls())


def test_a_smaller_sample_replaces_the_earlier_one(bench):
    for name in "abc":
        bench.problem(name, DUMP)
    for size in (3, 1):
        assert bench("queries", *bench.options(), "--engines", "pdr", "--sample", size)[0] == 0
    assert dumped(bench.out) == ["pdr/b"]


def test_a_dump_that_ticks_did_not_end_is_named(bench):
    bench.problem("a", DUMP + "; echo memory limit >&2")
    assert "may not repeat: a" in bench("queries", *bench.options(), "--engine", "bmc", "--ticks", 9)[1]


def test_each_folder_gets_both_ratios_without_the_scripts_that_the_reference_fails_on():
    def outcome(script, ours, theirs, our_failure="", their_failure=""):
        return Outcome(script, Timing(["sat"], ours, 0, our_failure), Timing(["sat"], theirs, 0, their_failure), [])

    lines = folder_table([outcome("pdr/a", 1, 4), outcome("pdr/b", 8, 2, "timeout"),
                          outcome("pdr/c", 9, 0, "", "crash"), outcome("trl/a", 1, 8, "", "timeout")]).splitlines()[2:]
    assert [line.replace("|", "").split() for line in lines] == [
        "pdr 2 9.00 6.00 1.500 1.000 1 0 1".split(), "trl 1 1.00 8.00 0.125 0.125 0 1 0".split()]


def test_the_peer_reads_plain_scripts_and_those_that_only_it_finishes_are_named(bench):
    for engine, answer in (("pdr", "unknown"), ("trl", "sat")):
        (bench.data / engine).mkdir()
        (bench.data / engine / "a.smt2.gz").write_bytes(gzip.compress(f"; do echo {answer}\n".encode()))
    peer = bench.program("peer", '#!/bin/sh\ngrep -q "^; do" "$2" && echo sat\n')
    status, output = bench("smt", bench.data, "--trawl", bench.solver, "--reference", f"{peer} --incremental",
                           "--cache", bench.folder / "cache")
    assert status == 0 and "\n| pdr " in output and "\n| trl " in output
    assert output.count("only the reference finishes") == 1 and "finishes pdr/a" in output


def test_z3_agrees_with_the_answers_of_generated_rounds(bench):
    assert bench("rounds", 5, 40, "--trawl", "z3")[0] == 0
    assert bench("rounds", 5, "--trawl", bench.program("yes", "#!/bin/sh\nyes sat | head -n 5\n"))[0] == 1
