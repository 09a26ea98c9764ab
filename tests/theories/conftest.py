import pytest

from theory_trials import MODES


@pytest.fixture(params=[(), MODES["self-check"] + MODES["check"]], ids=["defaults", "checked"])
def mode(request):
    """The flags of a randomised test, which runs on the solver that users get, and again with every check."""
    return request.param
