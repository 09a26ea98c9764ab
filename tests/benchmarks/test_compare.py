import os
import re

import pytest

from benchmarks.runner import options
from benchmarks.runner.base import ROOT
from benchmarks.runner.movements import is_count_of
from benchmarks.runner.ratios import interval_text, student

TRAWL = os.environ.get("TRAWL", str(ROOT / "build" / "trawl"))
STEEP = "trl --set simplex.pivot=steep"


def add_problem(bench, name, old, new):
    old, new = bench.statistics(**old), bench.statistics(**new)
    bench.problem(name, f'echo sat; case "$*" in *steep*) {new};; *) {old};; esac')


@pytest.mark.parametrize("ratios, text", [
    ([], "-"), ([2], "2.00"), ([3, 3], "3.00 [3.00, 3.00]"),
    # The logarithms are 0, 1 and 2 times ln 2, so the radius is 4.30 ln 2 / sqrt 3.
    ([1, 2, 4], "2.00 [0.36, 11.18]")])
def test_a_ratio_has_an_interval_from_two_problems_on(ratios, text):
    assert interval_text(ratios) == text


def test_the_interval_narrows_as_students_distribution_does():
    assert [student(freedom) for freedom in (11, 20, 120)] == pytest.approx([2.201, 2.086, 1.980], rel=0.01)


def test_compare_tells_ticks_what_moved_and_where_the_part_ran(bench):
    add_problem(bench, "a", dict(ticks=100, counts={"trl/simplex.pivots": 30, "pdr/simplex.pivots": 10, "few": 9}),
                dict(ticks=25, counts={"trl/simplex.pivots": 4, "trl/steep.choices": 2, "few": 10}))
    add_problem(bench, "b", dict(ticks=50, counts={"same": 1}), dict(ticks=50, counts={"same": 1}))
    output = bench("compare", "trl", STEEP, *bench.options())[1]
    assert re.search(r"time ratio [\d.]+ \[[\d.]+, [\d.]+\] on 2", output) and "tick ratio 0.50 [" in output
    assert "the counts differ on 1 of 2 problems" in output and "identical" not in output
    assert "simplex.pivot=steep: the part ran on 1 of 2 problems, against 0" in output
    assert [line.split() for line in output.partition("moved most")[2].splitlines()[2:] if line] == [
        ["simplex.pivots", "40", "4", "0.10", "1"], ["steep.choices", "0", "2", "-", "1"],
        ["few", "9", "10", "1.11", "1"]]


def test_runs_that_differ_only_in_memory_and_in_timeouts_are_identical(bench):
    add_problem(bench, "a", *(dict(ticks=5, counts={"total.peak-kilobytes": peak}) for peak in (7, 8)))
    bench.problem("b", "echo 'trawl: memory limit' >&2; " + bench.statistics(ticks=12345).replace("12345", "'$$'"))
    output = bench("compare", "trl", STEEP, *bench.options())[1]
    assert "warning: the two runs are identical in answers, ticks and counts, on all 1 problems" in output
    assert "no count shows that the part ran" in output and "moved most" not in output


def test_a_part_that_is_called_and_changes_nothing_ran_and_leaves_the_runs_identical(bench):
    add_problem(bench, "a", dict(ticks=5, counts={"same": 1}),
                dict(ticks=5, counts={"same": 1, "trl/extend.steep.calls": 7}))
    output = bench("compare", "trl", STEEP, *bench.options())[1]
    assert "the two runs are identical" in output and "the part ran on 1 of 1" in output and "moved most" not in output


def test_solvers_without_statistics_are_not_called_identical(bench):
    bench.problem("a", "echo sat")
    output = bench("compare", "trl", STEEP, *bench.options())[1]
    assert "time ratio" in output and "identical" not in output and "tick ratio" not in output


@pytest.mark.parametrize("setting, count, belongs", [
    ("hook.mine=true", "pdr/mine.calls", True), ("trl.tp=signs", "trl/extend.signs.calls", True),
    ("lia.cube=false", "trl/lia.cubes", True), ("portfolio.pdr=0", "cells/pdr/ticks", True),
    ("simplex.pivot=steep", "trl/simplex.pivots", False), ("trl.direction=forward", "forward/ticks", False)])
def test_a_count_belongs_to_the_part_that_it_is_named_for(setting, count, belongs):
    assert is_count_of(setting, count) == belongs


@pytest.mark.parametrize("arguments", [["compare", "trl", "trl --set simplex.pivit=bland"],
                                       ["ablate-chc", "--set", "lia.cube=false", "--set", "simplex.pivit=bland"]])
def test_a_mistyped_option_is_explained_before_anything_runs(bench, arguments):
    bench.problem("a", "echo sat")
    status, output = bench(*arguments, *bench.options(), "--trawl", TRAWL)
    assert status == 2 and "did you mean 'simplex.pivot'" in output and not bench.out.exists()


def test_a_mistyped_option_for_scripts_is_explained(bench):
    status, output = bench("rounds", "--trawl", TRAWL, "--set", "simplex.pivit=bland")
    assert status == 2 and "did you mean 'simplex.pivot'" in output


@pytest.mark.parametrize("kind, arguments, some, none", [
    ("smt", [], {"simplex.pivot=bland", "lia.halve=0", "search.decide=cadical", "lia.cube=false"}, {"trl.keep=false"}),
    ("chc", ["--engine", "trl"], {"trl.skip-once=true", "trl.keep=false"}, {"trl.self-check=true", "pdr.farkas=false"}),
    ("chc", ["--preset", "paper"], {"trl.keep=true", "project.sip=solver"}, set()),
    ("chc", ["--engine", "pdr"], {"pdr.farkas=false"}, {"trl.keep=false"})])
def test_each_default_variant_changes_an_option(kind, arguments, some, none):
    variants = set(options.variants(kind, TRAWL, arguments, []))
    assert variants >= some and not variants & none
    assert not variants & {f"{option.name}={option.value}" for option in options.listed(TRAWL, arguments)}


def test_an_ablation_takes_its_variants_from_the_executable(bench):
    status, output = bench("ablate-chc", "--options", "trl.dir*", *bench.options(), "--trawl", TRAWL, "--ticks", "1e7",
                           "--data", ROOT / "benchmarks" / "examples", "--match", "off-by-one")
    rows = [[cell.strip() for cell in line.split("|")] for line in output.splitlines()[-3:]]
    assert status == 0 and [row[1] for row in rows] == ["trl", "trl.direction=forward", "trl.direction=backward"]
    assert [row[-2] for row in rows[::2]] == ["0", "1"]
