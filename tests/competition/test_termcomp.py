"""Runs the entry for TermCOMP as the competition does: `solver` on the path, from any folder."""
import os
import subprocess
from pathlib import Path

import pytest

SOLVER = Path(__file__).resolve().parents[2] / "src/packaging/termcomp/solver"
CATEGORY = "--category=Integer_Transition_Systems"


def solve(trawl: str, folder: Path, guard: str, *arguments: str) -> subprocess.CompletedProcess[str]:
    (folder / "trawl").symlink_to(Path(trawl).resolve())
    (folder / "a loop.ari").write_text("(format LCTRS) (theory Ints) (fun f (-> Int Int)) (entrypoint f)"
                                       f"(rule (f x) (f (- x 1)) :guard {guard})")
    return subprocess.run([SOLVER, *arguments], cwd=folder, env={"PATH": f"{folder}:{os.environ['PATH']}"},
                          capture_output=True, text=True)


def test_the_entry_gives_its_name(trawl: str, tmp_path: Path) -> None:
    assert solve(trawl, tmp_path, "true", "--name").stdout == "Trawl\n"


@pytest.mark.parametrize("guard, start", [("(> x 0)", "YES\n(termination"), ("(< x 0)", "NO\n(nontermination")])
def test_the_answer_is_the_first_line_and_its_proof_follows(trawl: str, tmp_path: Path, guard: str, start: str) -> None:
    finished = solve(trawl, tmp_path, guard, "--timeout=60", CATEGORY, "a loop.ari")
    assert finished.returncode == 0 and finished.stdout.startswith(start)


@pytest.mark.parametrize("arguments, complaint", [
    (["--timeout=60", "--category=Complexity_ITS", "a loop.ari"], "only the category"),
    (["--timeout=60", CATEGORY, "--cert", "a loop.ari"], "--cert"),
    (["--timeout=soon", CATEGORY, "a loop.ari"], "not a number of seconds"),
    (["--timeout=60", CATEGORY], "name a problem"),
])
def test_any_other_question_gets_no_answer(trawl: str, tmp_path: Path, arguments: list[str], complaint: str) -> None:
    finished = solve(trawl, tmp_path, "(> x 0)", *arguments)
    assert (finished.returncode, finished.stdout) == (2, "") and complaint in finished.stderr
