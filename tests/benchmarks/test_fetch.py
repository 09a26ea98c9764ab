import gzip
import subprocess

from benchmarks.runner.problems import Problem, load

TABLE = """<table><tr><th>benchmark name</th><th>result Golem STPA</th><th>time Golem STPA</th></tr>
<tr><td>old.smt2</td><td>sat</td><td>0.5</td></tr>
<tr><td>new.smt2</td><td>unknown</td><td>300.5</td></tr>
<tr><td>absent.smt2</td><td>unsat</td><td>1.0</td></tr></table>"""


def repository(folder, files):
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content)
    identity = ["-c", "user.name=test", "-c", "user.email=test@example.invalid"]
    for step in (["init"], ["add", "."], [*identity, "commit", "-m", "Add files"]):
        subprocess.run(["git", "-C", folder, *step], check=True, capture_output=True)
    return folder.as_uri()


def test_one_command_fetches_runs_and_reports(bench):
    old = gzip.compress(b"; ./prepared/loops/./x.smt2\n; do echo sat\n")
    data = bench.folder / "fetched"
    command = [
        "reproduce", "trl", "--data", data, "--trawl", bench.solver, "--out", bench.out,
        "--table-url", repository(bench.folder / "table", {"docs/table.html": TABLE.encode()}),
        "--problems-url", repository(bench.folder / "23", {"LIA-lin/old.smt2.gz": old, "LIA/other.smt2": b""}),
        "--problems-url", repository(bench.folder / "24", {"any/where/new.smt2": b"; do echo unknown\n"}),
    ]
    status, output = bench(*command)
    assert status == 0 and "1 of the table's 3 problems were not found" in output
    assert load(data) == [Problem("old", str(data / "problems" / "old.smt2.gz"), "loops", "sat"),
                          Problem("new", str(data / "problems" / "new.smt2"), "comp24", "")]
    assert "Golem TPA (published)" in (bench.out / "report" / "index.html").read_text()
    assert "fetching" not in bench(*command)[1] and len(bench.calls()) == 2


def test_a_failed_fetch_says_why_and_leaves_no_set(bench):
    data = bench.folder / "fetched"
    status, output = bench("fetch", "--data", data, "--table-url", (bench.folder / "nowhere").as_uri())
    assert status == 2 and "cannot fetch" in output
    assert not (data / "published.csv").exists()
