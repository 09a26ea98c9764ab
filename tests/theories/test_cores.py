"""Several cores, and the line of progress."""
import os
import pty
import re
import select
import subprocess

import pytest
from theory_trials import program

# Fermat's last theorem for cubes, which no engine proves. {0} is the sort of a further argument.
HARD = """(set-logic HORN)(declare-fun p (Int {0}) Bool)(assert (forall ((x Int) (u {0})) (=> (> x 1) (p x u))))
(assert (forall ((x Int) (y Int) (u {0})) (=> (and (p x u) (> y 0)) (p (* x x y) u))))
(assert (forall ((x Int) (y Int) (z Int) (u {0}) (w {0})) (=> (and (p x u) (p y w) (distinct u w) (> z 1)
  (= (+ (* x x x) (* y y y)) (* z z z)) (> x 1) (> y 1)) false)))(check-sat)"""


@pytest.mark.parametrize("sort", ["Int", "Real", "(Array Int Int)", "(_ BitVec 8)"])
def test_eight_cores_all_get_different_work(sort):
    done = subprocess.run([program(), "--jobs", "8", "-v", "--ticks", "30000000"], input=HARD.format(sort),
                          capture_output=True, text=True, timeout=100)
    assert "portfolio: 8 cores, with the shares" in done.stderr and "spare cores go, in turn, to" in done.stderr
    started = re.findall(r"^(\S+): starts: ", done.stderr, re.M)
    assert len(set(started)) == len(started) >= 8


def test_a_terminal_gets_one_line_of_progress_which_is_wiped_at_the_end(tmp_path):
    problem = tmp_path / "hard.smt2"
    problem.write_text(HARD.format("Int"))
    ours, theirs = pty.openpty()
    process = subprocess.Popen([program(), "--jobs", "1", problem], stdout=subprocess.PIPE, stderr=theirs)
    shown = b""
    while b"\033[K" not in shown and select.select([ours], [], [], 60)[0]:
        shown += os.read(ours, 1000)
    process.terminate()
    assert process.communicate()[0] == b"unknown\n"
    while select.select([ours], [], [], 0.1)[0]:
        shown += os.read(ours, 1000)
    assert re.fullmatch(rb"(\rtrawl: \d+ s, \d+ solver calls[^\n]*\033\[K)+\r\033\[Ktrawl: unknown: .*\r\n", shown)
