"""A small problem set, and a stand-in for a solver that does what each problem tells it to."""
import gzip
import json
import os
from pathlib import Path

import pytest

from benchmarks.runner import campaign, cli

# Runs the shell commands in the problem's "; do " lines, and logs its own arguments.
SOLVER = """#!/bin/sh
for file; do :; done
echo "$*" >>"{log}"
eval "$(gzip -dcf "$file" | sed -n 's/^; do //p')"
"""


class Bench:
    def __init__(self, folder: Path, capsys):
        self.folder, self.capsys = folder, capsys
        self.data, self.out, self.log = folder / "data", folder / "out", folder / "calls"
        (self.data / "problems").mkdir(parents=True)
        (self.data / "published.csv").write_text("file,family,bytes,verdict,LoAT TRL,Z3 GSpacer\n")
        self.log.touch()
        self.solver = self.program("solver", SOLVER.format(log=self.log))

    def program(self, name, text):
        path = self.folder / name
        path.write_text(text)
        path.chmod(0o755)
        return path

    def install(self, name, text):
        """Puts a program on the PATH."""
        (self.folder / "bin").mkdir(exist_ok=True)
        self.program(f"bin/{name}", text)

    def problem(self, name, action, verdict="sat", family="loops", published=("", "")):
        (self.data / "problems" / f"{name}.smt2.gz").write_bytes(gzip.compress(f"; do {action}\n".encode()))
        with (self.data / "published.csv").open("a") as table:
            table.write(f"{name}.smt2.gz,{family},1,{verdict},{','.join(published)}\n")

    @staticmethod
    def statistics(ticks=1, cadical="2.1.3", counts=(), notes=()):
        """The action that prints what --stats=json would."""
        found = {"counts": {"total.ticks": ticks, **dict(counts)}, "notes": {"cadical": cadical, **dict(notes)}}
        return f"echo '{json.dumps(found)}' >&2"

    def __call__(self, *arguments):
        status = cli.main([str(argument) for argument in arguments])
        captured = self.capsys.readouterr()
        return status, captured.out + captured.err

    def options(self):
        return ["--data", self.data, "--trawl", self.solver, "--out", self.out, "--list", "all", "--timeout", 60]

    def run(self, *arguments):
        return self("run", *self.options(), *arguments)

    def calls(self):
        return self.log.read_text().splitlines()


@pytest.fixture
def bench(tmp_path, capsys, monkeypatch):
    monkeypatch.setattr(campaign, "RESULTS", tmp_path / "results")
    monkeypatch.setenv("PATH", f"{tmp_path / 'bin'}:{os.environ['PATH']}")
    return Bench(tmp_path, capsys)
