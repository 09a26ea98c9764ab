"""Works through a list on several cores, with a progress bar."""
import sys
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed
from typing import TypeVar

from tqdm import tqdm

from . import process

Item = TypeVar("Item")
Result = TypeVar("Result")


def each(work: Callable[[Item], Result], items: Sequence[Item], jobs: int, title: str) -> list[Result]:
    """The results in the order of `items`. An exception, Ctrl-C included, kills the commands that still run."""
    with ThreadPoolExecutor(jobs) as pool:
        try:
            futures = [pool.submit(work, item) for item in items]
            for future in tqdm(as_completed(futures), title, len(items), leave=False, disable=not sys.stderr.isatty()):
                future.result()
        except BaseException:
            process.interrupted.set()
            pool.shutdown(cancel_futures=True)
            process.interrupted.clear()
            raise
    return [future.result() for future in futures]
