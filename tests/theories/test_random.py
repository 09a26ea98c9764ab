"""A few seeds of each generator of theory_terms.py; fuzz.py runs more."""
import pytest

from theory_terms import THEORIES
from theory_trials import engines, horn_trial, quantified_trial, script_trial

pytestmark = pytest.mark.parametrize("theory", THEORIES)


def test_the_oracles_confirm_answers_and_models_across_push_and_pop(theory, mode):
    assert sum(script_trial(theory, seed, mode) for seed in range(4)) >= 12


def test_the_oracles_confirm_answers_under_quantifiers(theory, mode):
    assert sum(quantified_trial(theory, seed, mode) for seed in range(4)) > 0


def test_the_engines_agree_and_their_witnesses_hold(theory, mode):
    names = ["auto", "trl", "pdr", "bmc"] if mode else engines()
    assert sum(horn_trial(theory, seed, mode, names) for seed in range(2)) > 0
