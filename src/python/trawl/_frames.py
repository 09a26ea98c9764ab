"""What solvers with `push` and `pop` have in common."""
import contextlib
from collections.abc import Iterator, Mapping
from typing import Any, Generic, TypeVar

from ._options import Configurable

Item = TypeVar("Item")


class Framed(Configurable, Generic[Item]):
    def __init__(self, options: Mapping[str, Any]) -> None:
        # What has been added, with None for each open frame.
        self._log: list[Item | None] = []
        super().__init__(options)

    def push(self) -> None:
        """Opens a frame."""
        self._log.append(None)

    def pop(self, count: int = 1) -> None:
        """Closes frames, and takes back what was added in them."""
        starts = [place for place, item in enumerate(self._log) if item is None]
        if not 0 <= count <= len(starts):
            raise ValueError(f"cannot pop {count} of {len(starts)} open frames")
        if count > 0:
            del self._log[starts[-count]:]

    def num_scopes(self) -> int:
        """How many frames are open."""
        return sum(item is None for item in self._log)

    @contextlib.contextmanager
    def frame(self) -> Iterator[None]:
        """`with solver.frame():` pushes, and pops at the end of the block."""
        before = self.num_scopes()
        self.push()
        try:
            yield
        finally:
            self.pop(max(self.num_scopes() - before, 0))

    def __copy__(self) -> Any:
        """An independent solver with the same assertions, frames and options, and no check yet."""
        other = type(self).__new__(type(self))
        vars(other).update(vars(self), _log=list(self._log), _session=None, _result=None, _mirror=None)
        return other

    def __deepcopy__(self, memo: object) -> Any:
        return self.__copy__()

    def _items(self) -> list[Item]:
        return [item for item in self._log if item is not None]
