"""Uses an installed copy of the build in $TRAWL_BUILD as a stranger would."""
import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

SOURCE = Path(__file__).resolve().parents[2]


def run(*command, cwd="/", **variables):
    finished = subprocess.run(command, cwd=cwd, env=os.environ | variables, capture_output=True, text=True)
    assert finished.returncode == 0, finished.stdout + finished.stderr
    return finished.stdout


@pytest.fixture(scope="module")
def prefix(tmp_path_factory):
    stage = tmp_path_factory.mktemp("stage")
    run("meson", "install", "-C", os.environ["TRAWL_BUILD"], "--no-rebuild", "--destdir", stage)
    [folder] = [path.parents[1] for path in stage.rglob("bin/trawl")]
    for module in folder.rglob("*.pc"):
        module.write_text(re.sub(r"^prefix=.*", f"prefix={folder}", module.read_text()))
    return folder


@pytest.fixture
def consumer(tmp_path):
    shutil.copytree(SOURCE / "tests/api/examples", tmp_path, dirs_exist_ok=True)
    shutil.copy(SOURCE / "tests/install/consumer/meson.build", tmp_path)
    return tmp_path


@pytest.mark.parametrize("example", sorted((SOURCE / "benchmarks/examples").glob("*.smt2")), ids=lambda path: path.stem)
def test_the_installed_executable_solves_the_examples(prefix, example):
    assert "; expect: " + run(prefix / "bin/trawl", "--check", example) == example.read_text().splitlines(True)[0]


def test_the_man_page_has_the_version_and_every_flag(prefix):
    page = (prefix / "share/man/man1/trawl.1").read_text().replace("\\-", "-")
    flag = re.compile(r"--[a-z-]+")
    assert set(flag.findall(page)) == set(flag.findall(run(prefix / "bin/trawl", "--help")))
    assert run(prefix / "bin/trawl", "--version").split()[1] in page.splitlines()[0]


@pytest.mark.parametrize("script, place", [("trawl.bash", "bash-completion/completions/trawl"),
                                           ("trawl.fish", "fish/vendor_completions.d/trawl.fish"),
                                           ("_trawl", "zsh/site-functions/_trawl")])
def test_completion_is_where_each_shell_looks_for_it(prefix, script, place):
    assert (prefix / "share" / place).read_text() == (SOURCE / "src/packaging/completion" / script).read_text()


def test_the_notices_are_installed(prefix):
    assert "CaDiCaL" in (prefix / "share/doc/trawl/NOTICE").read_text()
    assert "MIT" in (prefix / "share/doc/trawl/LICENSE").read_text()


def test_programs_outside_the_tree_build_against_the_installed_library(prefix, consumer):
    modules = next(prefix.rglob("trawl.pc")).parent
    assert str(SOURCE) not in "".join(module.read_text() for module in modules.iterdir())
    run("meson", "setup", "build", cwd=consumer, PKG_CONFIG_PATH=str(modules))
    run("ninja", "-C", "build", cwd=consumer)
    assert "x = 3, y = 6" in run(consumer / "build/horn")
    assert "without y:" in run(consumer / "build/smt")


def test_a_subproject_gives_its_headers_and_builds_no_executable(consumer):
    """Linking would compile all of Trawl a second time; clean-root.sh does that."""
    (consumer / "subprojects").mkdir()
    (consumer / "subprojects/trawl").symlink_to(SOURCE)
    run("meson", "setup", "build", "--force-fallback-for=trawl",
        "-Dtrawl:cadical_prefix=" + os.environ.get("TRAWL_CADICAL_PREFIX", ""), cwd=consumer)
    run("ninja", "-C", "build", "horn.p/horn.cpp.o", cwd=consumer)
    plan = run("ninja", "-C", "build", "-n", cwd=consumer)
    assert "libtrawl.a" in plan and "cli_" not in plan


def test_the_experiments_build_against_the_installed_package_and_run_under_the_runner(prefix, tmp_path):
    run("meson", "setup", tmp_path, SOURCE / "docs/examples", "--optimization=0",
        PKG_CONFIG_PATH=str(next(prefix.rglob("trawl.pc")).parent))
    run("ninja", "-C", tmp_path)
    program, examples = tmp_path / "my-trawl", SOURCE / "benchmarks/examples"

    def solve(example, *settings):
        options = [word for each in (*settings, "invariants.first=false", "extend.self-check=true")
                   for word in ("--set", each)]
        finished = subprocess.run([program, "--check", "--jobs=1", "--engine=trl", "--stats=json", *options,
                                   examples / f"{example}.smt2"], capture_output=True, text=True, check=True)
        statistics = json.loads(finished.stderr.splitlines()[-1])
        assert "fault" not in statistics["notes"]
        return finished.stdout.strip(), statistics["counts"]

    answer, counts = solve("fill-and-drain", "simplex.pivot=steep", "steep.weight=3")
    assert answer == "sat" and counts["trl/steep.choices"] >= counts["trl/simplex.pivots"] > 0
    answer, counts = solve("off-by-one", "project.mbp=point")
    assert answer == "unsat" and counts["trl/point.substitutions"] > 0
    answer, counts = solve("bounded-counter", "trl.tp=signs")
    assert answer == "sat" and counts["trl/trl.relations"] > 0
    output = run(sys.executable, "-m", "benchmarks.runner", "compare", "trl", "trl --set simplex.pivot=steep",
                 "--trawl", program, "--data", examples, "--list", "all", "--out", tmp_path / "results", cwd=SOURCE)
    assert "gained 0, lost 0" in output
