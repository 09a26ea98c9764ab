"""Sessions, which are the only way into a context of the library.

C++ requires that one thread at a time uses a context, and that an engine's is used only during the call of a part. Here
each breach of that is an exception. Ctrl-C can raise at any line of the main thread, so a search that the main thread
asks for runs in another one, which holds the session's lock until the search is really over.
"""
from __future__ import annotations

import atexit
import contextlib
import ctypes
import threading
import time
from collections.abc import Callable, Iterator
from typing import Generic, TypeVar

from . import _core
from ._translation import Translation
from .errors import Expired, Fault, Inconclusive

T = TypeVar("T")

# The sessions that are in use, each with the one whose part uses it, if any.
_in_use: dict[OwnSession, OwnSession | None] = {}
# By thread, the innermost call of a part.
_calls: dict[int, PartSession] = {}
_exiting = threading.Event()


class Session(Translation):
    def use(self, work: Callable[[], T]) -> T:
        """For work that is soon over."""
        raise NotImplementedError

    def search(self, work: Callable[[], T]) -> T:
        """For work that Ctrl-C must be able to stop."""
        return self.use(work)

    def is_usable(self) -> bool:
        return True

    def poll(self) -> None:
        """Inside a part, raises `Inconclusive` at a limit of its engine, which an `unknown` must not hide."""

    def interrupt(self) -> None:
        """Ends the work that is going on. Any thread may call it."""

    def on_close(self, action: Callable[[], None]) -> None:
        """For what must not outlast the context."""

    def statistics(self) -> dict[str, int | float]:
        counts = self.use(self.context.statistics)
        return {name: int(value) if value.is_integer() else value for name, value in counts.items()}


class OwnSession(Session):
    """A context with options of its own."""

    def __init__(self, context: _core.Context, parts: dict[str, object]) -> None:
        super().__init__(context)
        self.parts = parts
        self._lock = threading.Lock()
        self._holder: int | None = None
        self._is_interrupted = False
        self._failure: BaseException | None = None
        self._known_faults = 0

    def use(self, work: Callable[[], T]) -> T:
        call = current_call()
        # A part cannot wait, since the search that it would wait for may be its own.
        if self._holder == threading.get_ident() or (call is not None and self._lock.locked()):
            raise RuntimeError("this solver is at work, so a part cannot use it or its results")
        with self._lock:
            try:
                self._holder = threading.get_ident()
                _in_use[self] = call.outer if call else None
                if _exiting.is_set() and threading.current_thread() is not threading.main_thread():
                    raise SystemExit
                self._forget_interrupt()
                return self._with_failures(work)
            finally:
                self._holder = None
                _in_use.pop(self, None)

    def _with_failures(self, work: Callable[[], T]) -> T:
        """What a part has raised comes before the result, and before the errors that follow from it."""
        try:
            result = work()
        finally:
            failure, self._failure = self._failure, None
            faults = self.context.faults() if self.parts else []
            new, self._known_faults = faults[self._known_faults:], len(faults)
            if failure is not None:
                raise failure from failure.__cause__
        # Another engine may have answered, but the experiment has failed.
        if new:
            raise Fault(new[0])
        return result

    def _forget_interrupt(self) -> None:
        """One that comes too late for its search would end the next. So a search that takes no time goes first."""
        if self._is_interrupted:
            self._is_interrupted = False
            with contextlib.suppress(Inconclusive):
                _core.qe(self.context.variable(b"b", _core.Type("bool")), [])

    def search(self, work: Callable[[], T]) -> T:
        if threading.current_thread() is not threading.main_thread() or _exiting.is_set() or current_call():
            return self.use(work)
        job = _Job(self, work)
        try:
            job.start()
            job.wait()
        except BaseException:
            job.is_cancelled = True
            self.stop(lambda: job.is_over or job.ident is None)
            raise
        return job.result()

    def checkpoint(self) -> None:
        if self._is_interrupted:
            raise Inconclusive("interrupted")

    def interrupt(self) -> None:
        # The flag must be up before `checkpoint` could miss the stop, and after `_forget_interrupt` could.
        self._is_interrupted = True
        self.context.interrupt()
        self._is_interrupted = True
        for session, outer in _in_use.copy().items():
            if outer is self:
                session.interrupt()

    def fail(self, failure: BaseException) -> None:
        """Ends the search, which then raises this."""
        if self._failure is None:
            self._failure = failure
        self.interrupt()

    def stop(self, is_over: Callable[[], bool]) -> None:
        """Interrupts until the work is over. A part that takes no notice for half a second gets an exception."""
        patience = time.monotonic() + 0.5
        while not is_over():
            self.interrupt()
            time.sleep(0.01)
            if time.monotonic() > patience:
                patience += 0.5
                for thread, call in _calls.copy().items():
                    if call.outer is self:
                        ctypes.pythonapi.PyThreadState_SetAsyncExc(ctypes.c_ulong(thread), ctypes.py_object(SystemExit))


class _Job(threading.Thread, Generic[T]):
    def __init__(self, session: OwnSession, work: Callable[[], T]) -> None:
        super().__init__(name="trawl", daemon=True)
        self.is_over = self.is_cancelled = False
        self._session, self._work = session, work
        self._value: T
        self._error: BaseException | None = None
        self._going = threading.Lock()
        self._going.acquire()

    def run(self) -> None:
        try:
            if not self.is_cancelled:
                self._value = self._session.use(self._work)
        except BaseException as error:
            self._error = error
        finally:
            self.is_over = True
            self._going.release()

    def wait(self) -> None:
        # A signal that another thread receives does not wake this one.
        while not self._going.acquire(timeout=0.1):
            pass

    def result(self) -> T:
        try:
            if self._error is not None:
                raise self._error
            return self._value
        finally:
            self._error = None  # Its traceback leads back here.


class PartSession(Session):
    """An engine's context, which a part may use while it is called."""

    def __init__(self, scope: _core.Scope) -> None:
        super().__init__(scope.context(), has_steps=True)
        self.scope = scope
        self.outer: OwnSession | None = None
        self._closers: list[Callable[[], None]] = []

    @contextlib.contextmanager
    def opened(self, outer: OwnSession) -> Iterator[None]:
        thread, before = threading.get_ident(), current_call()
        try:
            self.outer, _calls[thread] = outer, self
            yield
        except Inconclusive:
            raise
        except BaseException as error:
            outer.fail(error)
            raise
        finally:
            self.outer = None
            _calls.pop(thread, None)
            if before is not None:
                _calls[thread] = before
            while self._closers:
                self._closers.pop()()

    def is_usable(self) -> bool:
        return self.outer is not None and current_call() is self

    def use(self, work: Callable[[], T]) -> T:
        if not self.is_usable():
            raise Expired("a part's scope and models last for its call, and only in its thread")
        return work()

    def poll(self) -> None:
        self.scope.spend(1)

    def on_close(self, action: Callable[[], None]) -> None:
        self._closers.append(action)


def current_call() -> PartSession | None:
    return _calls.get(threading.get_ident())


@atexit.register
def _stop_all() -> None:
    """A thread that returns from C++ into an interpreter that is shutting down would abort the process."""
    _exiting.set()
    for session in _in_use.copy():
        session.stop(lambda: session not in _in_use)
