import json
import os
import shlex
import sys
import time

import psutil
import pytest

from benchmarks.runner.base import ROOT
from benchmarks.runner.problems import load
from benchmarks.runner.results import load_run, load_runs


def rows(bench, name="default"):
    return load_run(bench.out / name).rows


def has_ended(pid):
    try:
        return psutil.Process(pid).status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def test_a_row_has_the_verdict_the_winner_and_the_last_message(bench):
    bench.problem("a", """echo sat; echo first >&2; echo last >&2; printf '{\\n"notes": {"winner": "trl"}}\\n' >&2""")
    status, output = bench.run()
    row = rows(bench)["a"]
    assert (status, row.answer, row.status, row.winner, row.message) == (0, "sat", "solved", "trl", "last")
    assert row.megabytes > 0 and row.machine
    assert "winners: 1 trl" in output


@pytest.mark.parametrize("action, complaint", [
    ("echo unsat", "WRONG ANSWER"),
    ("kill -SEGV $$", "CRASH with status 139"),
    ("echo sat; exit 3", "CRASH with status 3"),
    ("echo '(error \"bad\")'; exit 1", '(error "bad")'),
])
def test_a_wrong_answer_or_a_crash_fails_the_run(bench, action, complaint):
    bench.problem("a", action)
    status, output = bench.run()
    assert status == 1 and complaint in output
    assert not rows(bench)["a"].solved


def test_two_runs_that_disagree_on_an_open_problem_fail(bench):
    bench.problem("a", 'case "$*" in *bmc*) echo unsat;; *) echo sat;; esac', verdict="")
    status, output = bench.run("trl", "bmc")
    assert status == 1 and "CONTRADICTION" in output
    assert "no known verdict: a is sat" in output


def test_the_time_limit_ends_a_solver_and_its_children(bench):
    bench.problem("a", f"sleep 600 & echo $! >{bench.folder}/child; wait")
    assert bench.run("--timeout", 1)[0] == 0
    assert rows(bench)["a"].status == "timeout"
    child = int((bench.folder / "child").read_text())
    # A killed process ends only when it is next scheduled.
    for _ in range(600):
        if has_ended(child):
            break
        time.sleep(0.1)
    assert has_ended(child)


def test_the_memory_limit_ends_a_solver(bench):
    bench.problem("a", f"""{sys.executable} -c 'import time; hoard = b"x" * (150 << 20); time.sleep(600)'""")
    bench.run("--memory", 100)
    assert rows(bench)["a"].status == "memout"


def test_a_peer_gets_an_uncompressed_file(bench):
    bench.problem("a", "echo sat")
    peer = bench.program("peer", '#!/bin/sh\ngrep -q "^; do" "$1" && [ "$2" = 60 ] && echo sat\n')
    bench.run("--command", shlex.quote(str(peer)) + " {file} {timeout}")
    assert load_runs([bench.out])[0].rows["a"].solved


def test_an_interrupted_run_resumes_where_it_stopped(bench):
    flag = bench.folder / "interrupted"
    bench.problem("a", "echo sat")
    bench.problem("b", f"[ -e {flag} ] || {{ touch {flag}; kill -TERM {os.getpid()}; sleep 600; }}; echo sat")
    bench.problem("c", "echo sat")
    assert bench.run()[0] == 130
    assert list(rows(bench)) == ["a"]
    with (bench.out / "default" / "rows.jsonl").open("a") as stream:
        stream.write('{"problem": "b", "pa')
    assert bench.run()[0] == 0
    assert [row.solved for row in rows(bench).values()] == [True] * 3
    assert sum("a.smt2" in call for call in bench.calls()) == 1


def test_results_of_another_limit_or_executable_are_not_resumed(bench):
    bench.problem("a", "echo sat")
    bench.run()
    status, output = bench.run("--timeout", 5)
    assert status == 2 and "differs in seconds" in output
    bench.program("solver", "#!/bin/sh\necho unknown\n")
    assert "differs in program_digest" in bench.run()[1]
    assert bench.run("--fresh")[0] == 0
    assert rows(bench)["a"].status == "unknown"


def test_a_new_executable_gets_a_new_default_folder(bench):
    bench.problem("a", "echo sat")
    statuses = []
    for answer in ("sat", "unknown"):
        bench.program("solver", f"#!/bin/sh\necho {answer}\n")
        bench("run", "--data", bench.data, "--trawl", bench.solver)
        statuses.append(load_runs([bench.folder / "results" / "latest"])[0].rows["a"].status)
    assert statuses == ["solved", "unknown"]


def test_results_of_another_format_are_refused(bench):
    bench.problem("a", "echo sat")
    bench.run()
    (bench.out / "default" / "run.json").write_text(json.dumps({"format": 99}))
    status, output = bench("show", bench.out)
    assert status == 2 and "format 99" in output


def test_problems_are_selected_by_list_family_and_earlier_results(bench):
    bench.problem("a", "echo sat")
    bench.problem("b", "echo unknown")
    bench.problem("c", "echo unsat", verdict="unsat", family="other")
    (bench.data / "quick.txt").write_text("a.smt2.gz\nb.smt2.gz\n")
    bench.run("default", "--list", "quick")
    bench.run("trl", "--family", "other")
    bench.run("bmc", "--unsolved-in", bench.out / "default")
    assert [list(rows(bench, name)) for name in ("default", "trl", "bmc")] == [["a", "b"], ["c"], ["b"]]


@pytest.mark.parametrize("arguments, complaint", [
    (["nonesuch"], "no configuration 'nonesuch'"),
    (["--command", "no-such-solver"], "no-such-solver is not installed"),
    (["--family", "nonesuch"], "no problem matches"),
    (["--list", "nonesuch"], "no list of problems"),
])
def test_mistakes_are_explained(bench, arguments, complaint):
    bench.problem("a", "echo sat")
    status, output = bench.run(*arguments)
    assert status == 2 and complaint in output


def test_missed_lists_what_a_peer_solves_in_time(bench):
    bench.problem("ours", "echo sat", published=("1", "1"))
    bench.problem("theirs", "echo unknown", published=("2", ""))
    bench.problem("slow", "echo unknown", published=("", "200"))
    bench.run()
    output = bench("show", bench.out, "--missed")[1]
    assert "1 problems that any solves" in output and "theirs" in output and "slow" not in output
    assert "slow" in bench("show", bench.out, "--missed", "z3 gspacer", "--within", 300)[1]


def test_witnesses_are_checked_once_and_an_invalid_one_fails(bench):
    for status in range(3):
        bench.problem(f"p{status}", f"echo sat; echo {status}")
    checker = bench.program("checker", f'#!/bin/sh\necho checked >>{bench.log}\nexit "$(tail -n 1)"\n')
    assert bench.run("--witness")[0] == 0
    for _ in range(2):
        status, output = bench("check", bench.out, "--checker", checker)
        assert status == 1 and "1 valid, 1 invalid, 1 undecided" in output and "p1: INVALID WITNESS" in output
    assert bench.calls().count("checked") == 3
    bench("check", bench.out, "--checker", checker, "--timeout", 100)
    assert bench.calls().count("checked") == 4


def test_compare_and_ablate_show_gains_and_losses(bench):
    bench.problem("won", 'case "$*" in *x=1*) echo sat;; *) echo unknown;; esac')
    bench.problem("gone", 'case "$*" in *x=1*) echo unknown;; *) echo sat;; esac')
    output = bench("compare", "trl", "trl --set x=1", *bench.options())[1]
    assert "gained won" in output and "lost   gone" in output
    last = bench("ablate-chc", "--set", "x=1", *bench.options())[1].splitlines()[-1]
    assert [cell.strip() for cell in last.split("|")[1:7]] == ["x=1", "1", "1", "0", "1", "1"]


def test_two_executables_take_turns_problem_by_problem_and_resume(bench):
    for name in "ab":
        bench.problem(name, "echo sat")
    old = bench.program("old", f"#!/bin/sh\necho old >>{bench.log}\necho unknown\n")
    for _ in range(2):
        status, output = bench("compare", "default", "default", "--baseline", old, *bench.options())
        assert status == 0 and "gained 2, lost 0" in output
    assert [call == "old" for call in bench.calls()] == [True, False, False, True]


def test_a_baseline_needs_a_configuration_of_trawl(bench):
    bench.problem("a", "echo sat")
    for old in ("z3", bench.data):
        assert bench("compare", old, "default", "--baseline", bench.solver, *bench.options())[0] == 2


def test_a_job_array_is_merged_and_its_lost_tasks_are_submitted_again(bench, monkeypatch):
    for name in "abc":
        bench.problem(name, "echo sat")
    # An sbatch that runs the first task only.
    bench.program("sbatch", '#!/bin/sh\nfor last; do :; done\nSLURM_ARRAY_TASK_ID=0 sh -c "${last#--wrap=}"\n')
    monkeypatch.setenv("PATH", f"{bench.folder}:{os.environ['PATH']}")
    status, output = bench.run("--slurm", 2)
    assert status == 2 and "1 problems have no result" in output
    assert bench.run("--slurm", 2)[0] == 0
    assert list(rows(bench)) == ["a", "b", "c"] and len(bench.calls()) == 3


def test_every_example_states_its_verdict():
    assert {problem.expected for problem in load(ROOT / "benchmarks" / "examples")} == {"sat", "unsat"}
