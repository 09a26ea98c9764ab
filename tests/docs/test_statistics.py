"""Keeps docs/statistics.md complete: against the names in the source, and against those that $TRAWL prints."""
import json
import os
import re
import subprocess
from pathlib import Path

import pytest

SOURCE = Path(__file__).resolve().parents[2]
CODE = "".join(path.read_text() for top in ("solver", "src") for path in (SOURCE / top).rglob("*.[ch]pp"))
ROWS = re.findall(r"^\| (`.*`) \| (count|seconds|note) \|", (SOURCE / "docs/statistics.md").read_text(), re.MULTILINE)
DESCRIBED = {(name, kind) for names, kind in ROWS for name in re.findall(r"`([^`]*)`", names)}
KINDS = {"counter": "count", "timer": "seconds", "note": "note", "counts": "count", "seconds": "seconds",
         "notes": "note"}


def test_each_name_in_the_source_is_described():
    calls = re.findall(r"\.(counter|timer|note|counts|seconds)[(\[]([^,;()\]]*)", CODE)
    names = {(name, KINDS[call]) for call, argument in calls for name in re.findall(r'"([\w.-]*\w)"', argument)}
    assert len(names) > 80
    assert names - DESCRIBED == set(), "each needs a row in docs/statistics.md"


def test_each_described_name_is_in_the_source():
    def is_there(name):
        component, _, what = name.partition(".")
        return f'"{name}"' in CODE or f'"{component}." +' in CODE and ("NAME" in what or f'"{what}"' in CODE)

    assert [name for name, _ in DESCRIBED if not is_there(name)] == []


@pytest.mark.parametrize("example", sorted((SOURCE / "benchmarks/examples").iterdir()), ids=lambda path: path.name)
def test_each_name_that_a_run_prints_is_described(example):
    done = subprocess.run([os.environ["TRAWL"], "--stats=json", "--jobs", "1", "--ticks", "2e7",
                           "invariants.first=false", example], capture_output=True, text=True, check=True)
    printed = json.loads(done.stderr.splitlines()[-1])
    names = {(name.rpartition("/")[2], KINDS[kind]) for kind, values in printed.items() for name in values}
    assert ("total.ticks", "count") in names and names - DESCRIBED == set()
