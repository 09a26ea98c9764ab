import gzip
import subprocess

import pytest

from benchmarks.runner import pins
from benchmarks.runner.authors_table import seconds_in
from benchmarks.runner.problems import Problem, load

TABLE = """<table><tr><th>benchmark name</th><th>result Golem STPA</th><th>time Golem STPA</th></tr>
<tr><td>old.smt2</td><td>sat</td><td>1.54</td></tr>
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


def git(folder, *arguments):
    return subprocess.check_output(["git", "-C", folder, *arguments], text=True).strip()


@pytest.fixture
def sets(bench, monkeypatch):
    """Lists that pin a repository, which has moved on since."""
    folder, origin = bench.folder / "sets", bench.folder / "origin"
    url = repository(origin, {
        "docs/table.html": TABLE.replace("Golem STPA", "LoAT TRL").replace("300.5", "7.5").encode(),
        "old.smt2": b"; ./prepared/loops/./x\n", "x/new.smt2": b"new", "absent.smt2": b"large",
        "old.yml": b"- expected_verdict: false\n", "x/new.yml": b"- expected_verdict: true\n"})

    def line(source, family="", verdict=""):
        blob = git(origin, "hash-object", f"{source}.smt2")
        return f"{source.split('/')[-1]},r,{source}.smt2,{blob},{family},{verdict}\n"

    folder.mkdir()
    pin = f'url = "{url}"\ncommit = "{git(origin, "rev-parse", "HEAD")}"\n'
    (folder / "repositories.toml").write_text(f"[table]\n{pin}[r]\n{pin}")
    for name, lines in {"chc": line("old") + line("x/new", verdict="unsat"), "chc-full": line("absent"),
                        "reals": line("old", "f") + line("x/new", "g", "none") + line("absent", "g")}.items():
        (folder / f"{name}.csv").write_text("name,repository,source,blob,family,verdict\n" + lines)
    repository(origin, {"old.smt2": b"changed", "docs/table.html": b""})
    monkeypatch.setattr(pins, "SETS", folder)
    return folder


def test_the_listed_problems_come_from_the_pinned_commit(bench, sets):
    data, full = bench.folder / "chc", bench.folder / "full"
    assert bench("fetch", "--data", data)[0] == 0
    assert (data / "published.csv").read_text().splitlines() == [
        "file,family,bytes,verdict,LoAT TRL,LoAT TRL gave up after",
        "old.smt2.gz,loops,23,sat,1.054,", "new.smt2.gz,comp24,3,unsat,,7.005"]
    assert bench("fetch", "--track", "chc-full", "--data", full)[0] == 0 and len(load(full)) == 3
    assert (data / "quick.txt").read_text() == (full / "quick.txt").read_text() == "old.smt2.gz\n"
    assert "warning" not in bench("fetch", "--data", data)[1]
    assert "has 1 others" in bench("fetch", "--track", "chc", "--data", full)[1]


def test_a_track_takes_its_verdicts_from_the_metadata(bench, sets):
    data = bench.folder / "reals"
    assert bench("fetch", "--track", "reals", "--data", data)[0] == 0
    assert [(problem.name, problem.family, problem.expected) for problem in load(data)] == [
        ("old", "f", "unsat"), ("new", "g", ""), ("absent", "g", "")]
    assert gzip.decompress((data / "problems" / "new.smt2.gz").read_bytes()) == b"new"


def test_a_problem_that_differs_or_is_missing_is_named_and_leaves_no_set(bench, sets):
    with (sets / "reals.csv").open("a") as listing:
        listing.write("other,r,old.smt2,0123,f,\ngone,r,gone.smt2,0123,f,\n")
    status, output = bench("fetch", "--track", "reals", "--data", bench.folder / "reals")
    assert status == 2 and "2 of 5 problems" in output and "other differs" in output and "gone is missing" in output
    assert not (bench.folder / "reals" / "index.csv").exists()


@pytest.fixture
def competition(bench, monkeypatch):
    """A repository laid out as that of CHC-COMP 2025, which has moved on since the pinned commit."""
    files = {"LIA.set": b"a/x/p_000.yml\na/y/p_000.yml\nb/q!_000.yml\nb/doubted.c_000.yml\n",
             "BV.set": b"a/x/bv_000.yml\n", "LRA-Lin.set": b"a/gone_000.yml\n"}
    for task, verdict in {"a/x/p": "true", "a/y/p": "inconsistent", "b/q!": "", "b/doubted.c": "false",
                          "a/x/bv": "true"}.items():
        files[f"{task}_000.smt2"] = b"; do echo sat\n"
        files[f"{task}_000.yml"] = (f"input_files: {task.split('/')[-1]}_000.smt2\nproperties:\n"
                                    + (f"- expected_verdict: {verdict}\n" if verdict else "")).encode()
    folder, origin = bench.folder / "sets", bench.folder / "origin"
    url = repository(origin, files)
    folder.mkdir()
    commit = git(origin, "rev-parse", "HEAD")
    (folder / "repositories.toml").write_text(f'[comp25]\nurl = "{url}"\ncommit = "{commit}"\n')
    (folder / "nonlinear.csv").write_text(
        "name,repository,source,blob,family,verdict\nn,comp25,b/doubted.c_000.smt2,,b,none\n")
    repository(origin, {"LIA.set": b""})
    monkeypatch.setattr(pins, "SETS", folder)
    bench.install("z3", "#!/bin/sh\necho unknown\n")
    return ["tracks", "--full", "--data", bench.data, "--trawl", bench.solver, "--out", bench.out]


def test_whole_tracks_follow_the_competitions_own_lists_and_run_on_slurm(bench, competition):
    bench.install("sbatch", '#!/bin/sh\nfor last; do :; done\nSLURM_ARRAY_TASK_ID=0 sh -c "${last#--wrap=}"\n')
    assert bench(*competition, "nonlinear", "--slurm", 1)[0] == 0
    assert [(problem.name, problem.family, problem.expected) for problem in load(bench.data / "LIA")] == [
        ("a--x--p_000", "a/x", "sat"), ("a--y--p_000", "a/y", ""), ("b--doubted.c_000", "b", ""),
        ("b--q!_000", "b", "")]
    assert not (bench.out / "LIA" / "default" / "rows.jsonl").exists()
    assert bench(*competition, "LIA", "BV")[0] == 0 and len(bench.calls()) == 5
    assert (bench.out / "report" / "tracks.csv").read_text().splitlines()[1:] == [
        "LIA,4,10 s,4,4,0,0,run,-,0", "BV,1,10 s,1,1,0,0,run,-,0"]


def test_whole_tracks_run_without_z3(bench, competition):
    assert bench(*competition, "LIA", "--recorded")[0] == 0
    assert sorted(path.name for path in (bench.out / "LIA").iterdir()) == ["default"]
    assert (bench.out / "report" / "tracks.csv").read_text().splitlines()[1].startswith("LIA,4,10 s,4,4,0,-,-")


@pytest.mark.parametrize("track, complaint", [("reals", "missing: a/gone_000.smt2"), ("datatypes", "ADT-LIA.set")])
def test_a_whole_track_that_is_not_all_there_is_refused_before_anything_runs(bench, competition, track, complaint):
    status, output = bench(*competition, "BV", track)
    assert status == 2 and complaint in output and not bench.calls()


def test_the_table_does_not_pad_its_milliseconds():
    assert [seconds_in(cell) for cell in ("1.54", "1.5", "1.540", "300.0")] == ["1.054", "1.005", "1.540", "300.000"]


def test_the_committed_lists_are_whole():
    assert {track: len({pin.name for pin in pins.of_track(track)}) for track in pins.tracks()} == {
        "chc": 601, "chc-full": 626, "nonlinear": 240, "records": 200, "arrays": 160, "arrays-linear": 93,
        "reals": 140, "bitvectors": 140, "datatypes": 120, "linear-hard": 14}
    assert all(len(pin.blob) == len(pins.repository(pin.repository).commit) == 40
               for track in pins.tracks() for pin in pins.of_track(track))
