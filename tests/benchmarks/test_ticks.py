import dataclasses

import pytest

from benchmarks.runner import summary
from benchmarks.runner.results import Row, load_run, load_runs
from benchmarks.runner.standings import standings_of


def test_a_tick_limit_replaces_the_clock_and_its_ending_is_a_timeout(bench):
    bench.problem("done", "echo sat; " + bench.statistics(ticks=7))
    bench.problem("long", "echo unknown; echo 'trawl: tick limit' >&2; echo more >&2; "
                  + bench.statistics(ticks=500000003))
    bench.problem("gave-up", "echo unknown; " + bench.statistics(notes={"reason": "tick limit"}))
    status, output = bench("run", "--data", bench.data, "--trawl", bench.solver, "--ticks", "5e8")
    [run] = load_runs([bench.folder / "results" / "latest"])
    assert status == 0 and "500,000,000 ticks (at most 360 s)" in output and "depends on the machine" not in output
    assert "--timeout 360 " in bench.calls()[0] and "--ticks 500000000 " in bench.calls()[0]
    assert [(row.status, row.ticks) for row in run.rows.values()] == [
        ("solved", 7), ("unknown", 1), ("timeout", 500000003)]
    assert (run.setup.ticks, run.cadical) == (500000000, "2.1.3")
    bench("report", run.folder)
    page = (run.folder / "report" / "index.html").read_text()
    assert "500,000,000 ticks (at most 360 s)" in page and "CaDiCaL 2.1.3" in page


def test_a_peer_gets_the_seconds_that_the_ticks_stand_for(bench):
    bench.problem("a", "echo sat")
    bench("run", "--data", bench.data, "--out", bench.out, "--command", bench.solver, "--ticks", "1e9")
    [run] = load_runs([bench.out])
    assert (run.setup.seconds, run.setup.ticks) == (20, 0) and "--ticks" not in bench.calls()[0]


def test_a_given_time_limit_holds_too_and_is_said_to_matter(bench):
    bench.problem("a", "echo unknown; sleep 0.3")
    assert "depends on the machine: a" in bench.run("--ticks", 100, "--timeout", 0.2)[1]
    assert "differs in ticks" in bench.run("--ticks", 200, "--timeout", 0.2)[1]


def test_a_slow_machine_loses_no_answer_in_the_report(bench):
    bench.problem("a", "echo sat; " + bench.statistics(ticks=60000000), published=("1.5", "3"))
    bench.run("--ticks", "1e8")
    run = load_run(bench.out / "default")
    run.rows["a"] = dataclasses.replace(run.rows["a"], wall=50)
    assert [len(entry.solved) for entry in standings_of([run]).entries] == [1, 1, 0]
    tighter = dataclasses.replace(run, setup=dataclasses.replace(run.setup, ticks=50000000))
    assert not standings_of([run, tighter]).entries[0].solved


def test_the_share_of_runs_whose_ticks_follow_time(bench, capsys):
    bench.problem("a", "echo sat")
    bench.run()
    run = load_run(bench.out / "default")
    run.rows = {name: Row(name, "", "", "", "sat", "solved", cpu, cpu, statistics={"counts": {"total.ticks": ticks}})
                for name, cpu, ticks in [("short", 0.5, 1), ("a", 2, 58), ("b", 2, 60), ("c", 2, 180), ("d", 4, 1080),
                                         ("e", 2, 542)]}
    summary.print_ticks(run)
    assert ("3 of 5 runs over 1 s (60.0%) are within a factor of 3 of the median, 90; lowest a (29), highest e (271)"
            in capsys.readouterr().out)


@pytest.mark.parametrize("found, complaint", [
    ({"notes": {"fault": "not transitive"}}, "a: INTERNAL FAULT: not transitive"),
    ({"notes": {"trl/fault": "not transitive"}}, "a: INTERNAL FAULT: not transitive"),
    ({"counts": {"pdr/witness.rejected": 2}}, "a: REJECTED WITNESS: pdr/witness.rejected is 2"),
    ({"notes": {"default": "x"}, "counts": {"witness.rejected": 0, "trl/rejected": 1}}, ""),
])
def test_an_internal_fault_fails_the_run_in_spite_of_an_answer(bench, found, complaint):
    bench.problem("a", "echo sat; " + bench.statistics(**found))
    status, output = bench.run()
    assert status == bool(complaint) and complaint in output
