"""Keeps the manual in step with the tree, and with the program in $TRAWL."""
import os
import re
import subprocess
from collections import Counter
from pathlib import Path

import pytest

SOURCE = Path(__file__).resolve().parents[2]
README, DOCS = SOURCE / "README.md", SOURCE / "docs"
PAGES = [README, *sorted(DOCS.glob("*.md"))]
BLOCK = re.compile(r"^```\w*\n(.*?)^```$", re.MULTILINE | re.DOTALL)


def trawl(*arguments, cwd=SOURCE):
    program = Path(os.environ["TRAWL"]).resolve()
    return subprocess.run([program, *arguments], cwd=cwd, capture_output=True, text=True, check=True).stdout


def links(page):
    prose = re.sub(r"`[^`\n]*`", "", BLOCK.sub("", page.read_text()))
    for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", prose):
        yield (page.parent / path).resolve() if path else page, anchor


def anchors(page):
    """As GitHub makes them: a repeated heading gets a number."""
    headings = re.findall(r"^#+ (.*)", BLOCK.sub("", page.read_text()), re.MULTILINE)
    counts = Counter(re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings)
    return {f"{name}-{i}" if i else name for name, count in counts.items() for i in range(count)}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_each_link_leads_somewhere(page):
    assert [(str(target), anchor) for target, anchor in links(page)
            if not target.exists() or anchor and anchor not in anchors(target)] == []


def test_the_readme_leads_to_every_page():
    assert set(PAGES) - {target for target, _ in links(README)} <= {README}


def test_every_flag_is_described():
    flag = re.compile(r"--[a-z][a-z-]+")
    assert set(flag.findall(trawl("--help"))) <= set(flag.findall((DOCS / "command-line.md").read_text()))


@pytest.mark.parametrize("page, mark", [("docs/engines.md", "`{}`"), ("src/packaging/trawl.1.in", r"\.BR? .*\b{}\b")])
def test_every_engine_is_described(page, mark):
    engines = re.split(", | or ", re.search(r"--engine NAME\s+([^;]*)", trawl("--help"))[1])
    text = (SOURCE / page).read_text().replace("\\-", "-")
    assert "pdr" in engines and [name for name in engines if not re.search(mark.format(name), text)] == []


def test_the_examples_of_the_readme_have_the_answers_that_it_gives():
    answers = {"bounded-counter.smt2": "sat", "off-by-one.smt2": "unsat", "nested.ari": "YES",
               "countdown.vmt": "safe unsafe safe unsafe"}
    named = set(re.findall(r"benchmarks/examples/([\w.-]+)", README.read_text()))
    assert {name: " ".join(trawl(f"benchmarks/examples/{name}").split()) for name in named & set(answers)} == answers


def test_the_tutorial_has_the_answers_that_the_program_gives(tmp_path):
    """A witness may differ from the one shown, but that one must be valid too."""
    text = (DOCS / "tutorial.md").read_text()
    for name in ("loop.smt2", "down.ari", "timer.vmt"):
        (tmp_path / name).write_text(BLOCK.search(text, text.index(f"`{name}`:"))[1])
    (tmp_path / "bug.smt2").write_text((tmp_path / "loop.smt2").read_text().replace("(distinct s (* 2 n))", "(= s 4)"))
    sessions = [block.split("\n", 1) for block in BLOCK.findall(text) if block.startswith("$ ") and "-vv" not in block]
    assert len(sessions) >= 4
    for command, shown in sessions:
        arguments = command.split()[2:]
        printed = trawl(*arguments, cwd=tmp_path)
        assert re.findall(r"^\w+$", printed, re.MULTILINE) == re.findall(r"^\w+$", shown, re.MULTILINE)
        if "--witness" in arguments:
            (tmp_path / "shown").write_text(shown)
            assert trawl("--check-witness", "shown", arguments[-1], cwd=tmp_path).startswith("valid")
