"""Threads, interrupts, Ctrl-C, and the end of the interpreter."""
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

from problems import ENDLESS, doubling, run_python, x, y
from trawl import Solver, sat, unknown, unsat

# It sends SIGINT once the main thread has started a search.
CTRL_C = """
import os, signal, threading, time, trawl
signal.signal(signal.SIGINT, signal.default_int_handler)

def press():
    while not any(each.name == "trawl" for each in threading.enumerate()):
        time.sleep(0.01)
    time.sleep(0.2)
    os.kill(os.getpid(), signal.SIGINT)

def stopped(search):
    threading.Thread(target=press).start()
    try:
        search()
    except KeyboardInterrupt:
        print("stopped")

def spin(scope, system):
    while True:
        pass
"""


def test_python_runs_during_a_search_and_can_interrupt_it():
    solver = doubling(y < 0, **ENDLESS)
    with ThreadPoolExecutor() as pool:
        search = pool.submit(solver.solve)
        while not search.done():
            solver.interrupt()
            threading.Event().wait(0.05)
    assert search.result() == unknown and search.result().reason == "interrupted"


def test_an_interrupt_between_checks_is_forgotten():
    solver = Solver()
    assert solver.check(x > 0) == sat
    solver.interrupt()
    assert solver.check(x + y > 0, x - y > 0, x < 0) == unsat


def test_threads_share_terms_models_and_even_a_solver():
    shared = Solver()
    shared.add(x == 5)
    assert shared.check() == sat
    model = shared.model()

    def work(n):
        return len(doubling(x == n, jobs=1).solve().derivation()), model.eval(x + n).value(), shared.check(x > n)

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(work, range(12))) == [(n + 2, n + 5, sat if n < 5 else unsat) for n in range(12)]


@pytest.mark.parametrize("program", [
    "solver = doubling(y < 0, **ENDLESS); stopped(solver.check); solver.set(engine='auto'); print(solver.check())",
    "solver = doubling(y < 0, engine=spin, invariants_first=False); stopped(solver.check); print('sat')",
    "inner = lambda *_: doubling(y < 0, **ENDLESS).solve() and None\n"
    "stopped(doubling(y < 0, engine=inner, invariants_first=False).check); print('sat')",
    "places = trawl.Ints(f'p{i}' for i in range(30)); solver = trawl.Solver()\n"
    "stopped(lambda: solver.check(trawl.Distinct(places), [(0 < each) & (each < 30) for each in places]))\n"
    "print(solver.check(x > 0))",
], ids=["horn", "part", "nested", "smt"])
def test_ctrl_c_stops_a_search(program):
    finished = run_python(CTRL_C + program)
    assert (finished.stdout.split(), finished.stderr, finished.returncode) == (["stopped", "sat"], "", 0)


def test_the_interpreter_ends_in_order_while_daemon_threads_solve():
    finished = run_python("""
import threading, time, trawl
def often():
    while True:
        trawl.solve(x > y).model()[x]
for work in (often, doubling(y < 0, **ENDLESS).check):
    threading.Thread(target=work, daemon=True).start()
time.sleep(0.3)
""")
    assert (finished.stderr, finished.returncode) == ("", 0)
