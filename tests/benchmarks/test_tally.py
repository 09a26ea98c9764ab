import pytest

from tests.tally import tally


@pytest.mark.parametrize("result, output, counts", [
    ("OK", "[doctest] test cases: 7 | 7 passed | 0 failed | 2 skipped\n[doctest] assertions: 9 | 9 passed |",
     (7, 0, 2)),
    ("FAIL", "..F\n2 failed, 5 passed in 1.20s\n", (5, 2, 0)),
    ("FAIL", "[doctest] test cases: 7 | 7 passed | 0 failed | 0 skipped\n", (7, 1, 0)),
    ("TIMEOUT", "", (0, 1, 0)),
    ("OK", "", (1, 0, 0)),
])
def test_a_suite_is_counted_by_its_closing_line_and_its_result(result, output, counts):
    assert tally(result, output) == counts
