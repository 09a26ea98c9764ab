"""format-1/ was written by the first released runner, with a stand-in solver, and format-2/ by version 0.2.0.

Only the paths and the machine were renamed.
"""
import json
import shutil
from dataclasses import asdict
from pathlib import Path

from benchmarks.runner.results import load_run, read_records

SAMPLE = Path(__file__).parent / "format-1"
SAMPLE_2 = SAMPLE.with_name("format-2")


def test_results_of_format_1_open_whole():
    run, header = load_run(SAMPLE), json.loads((SAMPLE / "run.json").read_text())
    assert header["format"] == 1 and (run.commit, run.started) == (header["commit"], header["started"])
    assert asdict(run.setup) == header["setup"] | {"ticks": 0}
    assert [asdict(row) for row in run.rows.values()] == [
        record | {"confirmed": record["problem"] == "safe"} for record in read_records(SAMPLE / "rows.jsonl")]
    assert [row.status for row in run.rows.values()] == ["unknown", "solved", "timeout"]


def test_results_of_format_1_are_shown_compared_and_reported(bench):
    old = shutil.copytree(SAMPLE, bench.folder / "old")
    status, output = bench("show", old, "--rows")
    assert status == 0 and "trl: 0.5 s" in output and "winners: 1 trl" in output and "witnesses: 1 valid" in output
    bench.problem("open", "echo unsat", verdict="unsat")
    assert "gained 1, lost 0" in bench("compare", old, "trl", *bench.options(), "--ticks", 100)[1]
    assert bench("report", old)[0] == 0 and "Witnesses: 1 valid" in (old / "report" / "index.html").read_text()


def test_a_run_of_format_1_resumes(bench):
    bench.problem("a", "echo sat")
    bench.run()
    path = bench.out / "default" / "run.json"
    header = json.loads(path.read_text())
    old = json.loads((SAMPLE / "run.json").read_text())
    path.write_text(json.dumps(old | {"setup": {key: header["setup"][key] for key in old["setup"]}}))
    bench.problem("b", "echo sat")
    assert bench.run()[0] == 0 and len(bench.calls()) == 2


def test_results_of_format_2_open_whole():
    run, header = load_run(SAMPLE_2), json.loads((SAMPLE_2 / "run.json").read_text())
    assert header["format"] == 2 and asdict(run.setup) == header["setup"] and run.setup.ticks == 1_000_000
    assert [asdict(row) for row in run.rows.values()] == [
        record | {"confirmed": record["problem"] != "fill"} for record in read_records(SAMPLE_2 / "rows.jsonl")]
    assert run.rows["fill"].out_of_ticks and run.cadical == "2.1.3"


def test_results_of_format_2_are_shown_compared_and_reported(bench):
    old = shutil.copytree(SAMPLE_2, bench.folder / "old")
    status, output = bench("show", old, "--rows")
    assert status == 0 and "1,000,000 ticks" in output and "witnesses: 2 valid" in output
    output = bench("compare", old, SAMPLE_2)[1]
    assert "tick ratio 1.00 [1.00, 1.00] on 2" in output
    assert "identical in answers, ticks and counts, on all 3" in output
    assert "the limits differ" in bench("compare", SAMPLE, old)[1]
    assert bench("report", old)[0] == 0 and "Witnesses: 2 valid" in (old / "report" / "index.html").read_text()
