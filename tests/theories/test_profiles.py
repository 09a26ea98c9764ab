"""The first seeds of each profile; fuzz.py runs more, and shrinks what fails."""
import pytest

from judge import BATCH, Judge
from problems import generate
from profiles import PROFILES
from shrink import report

CASES = [(kind, name) for name, profile in PROFILES.items() for kind in profile.kinds.split()]


@pytest.mark.parametrize("kind, name", CASES)
def test_answers_and_witnesses_are_true(kind, name, mode):
    judge = Judge(mode, read_back=BATCH)
    seeds = BATCH if mode else PROFILES[name].seeds
    failures = judge([generate(kind, name, seed) for seed in range(seeds)])
    assert not failures, "\n".join(report(failure, judge.command) for failure in failures[:3])
    assert judge.counts["confirmed by evaluation"] > 0
