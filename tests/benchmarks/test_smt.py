import gzip

import pytest

from benchmarks.runner.smt import Outcome, Timing, mean_ratio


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


def test_z3_agrees_with_the_answers_of_generated_rounds(bench):
    assert bench("rounds", 5, 40, "--trawl", "z3")[0] == 0
    assert bench("rounds", 5, "--trawl", bench.program("yes", "#!/bin/sh\nyes sat | head -n 5\n"))[0] == 1
