"""Adds up the test cases of all suites in Meson's testlog.json, and prints 'N passed, N failed, N skipped'."""
import json
import re
import sys
from pathlib import Path

# The closing lines of doctest and of pytest.
CLOSING_LINE = re.compile(r"^\[doctest\] test cases:.*|^.*\d+ (?:passed|failed).* in [\d.]+s.*", re.MULTILINE)


def tally(result: str, output: str) -> tuple[int, int, int]:
    """A suite without a closing line counts as one case, and a failed suite as at least one failure."""
    closing = CLOSING_LINE.findall(output)
    found = re.findall(r"(\d+) (passed|failed|skipped)", closing[-1] if closing else "")
    counts = {word: int(count) for count, word in found}
    passed = counts.get("passed", int(result == "OK"))
    return passed, max(counts.get("failed", 0), int(result not in ("OK", "SKIP"))), counts.get("skipped", 0)


if __name__ == "__main__":
    suites = [json.loads(line) for line in Path(sys.argv[1]).read_text().splitlines()]
    totals = [tally(suite["result"], suite["stdout"]) for suite in suites]
    passed, failed, skipped = map(sum, zip(*totals))
    print(f"{passed} passed, {failed} failed, {skipped} skipped")
