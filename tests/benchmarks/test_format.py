"""format-1/ was written by the first released runner, with a stand-in solver; only paths and machine were renamed."""
import json
import shutil
from dataclasses import asdict
from pathlib import Path

from benchmarks.runner.results import load_run, read_records

SAMPLE = Path(__file__).parent / "format-1"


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
