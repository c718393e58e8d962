"""Limits of time and memory, and waiting for foreign code without going deaf to Ctrl-C."""

from collections.abc import Callable, Iterator
from concurrent.futures import Future, wait
from contextlib import contextmanager, suppress
from copy import copy
from threading import Thread
from time import monotonic
from typing import TypeVar

from slidesq.model.errors import LimitError
from slidesq.model.progress import listening, report

Result = TypeVar("Result")


class _TimeIsUp(LimitError):
    pass


class Allowance:
    """What one search may spend. The clock starts when this is made."""

    def __init__(self, seconds: float | None = None, memory: int | None = None) -> None:
        self.seconds, self.memory = seconds, memory
        self._start = monotonic()

    def elapsed(self) -> float:
        return monotonic() - self._start

    def lasting(self, seconds: float | None) -> "Allowance":
        """The same clock and memory, with another limit of time."""
        other = copy(self)
        other.seconds = seconds
        return other

    def at_least(self, seconds: float) -> "Allowance":
        return self if self.seconds is None else self.lasting(max(self.seconds, seconds))

    def is_overdue(self) -> bool:
        return self.seconds is not None and self.elapsed() >= self.seconds

    def check(self, memory: int = 0) -> None:
        """Raise LimitError if the time is up, or `memory` bytes are too many."""
        if self.is_overdue():
            raise _TimeIsUp(f"the time limit of {self.seconds:g} s has passed")
        if self.memory is not None and memory > self.memory:
            raise LimitError(f"the memory limit of {self.memory >> 20:,} MiB is reached")


@contextmanager
def enforcing(allowance: Allowance) -> Iterator[None]:
    """Stop work that knows nothing of limits, at its first report after the time is up."""
    with listening(lambda *_: allowance.check()):
        yield


@contextmanager
def until(allowance: Allowance) -> Iterator[None]:
    """Leave the block, without an error, at its first report after the time is up."""
    try:
        with enforcing(allowance):
            yield
    except _TimeIsUp:
        if not allowance.is_overdue():  # it is the limit of a caller
            raise


@contextmanager
def salvaging(best: Callable[[], object]) -> Iterator[None]:
    """On Ctrl-C, hand on the `best` result so far as the `result` of the KeyboardInterrupt."""
    try:
        yield
    except KeyboardInterrupt as stop:
        vars(stop)["result"] = None
        with suppress(LimitError):
            vars(stop)["result"] = best()
        raise


def in_background(
    stage: str,
    work: Callable[[], Result],
    *,
    watch: Callable[[], None] = lambda: None,
    interrupt: Callable[[], None] | None = None,
) -> Result:
    """Run `work` on another thread, and call `watch` meanwhile.

    If waiting ends in an exception, `interrupt` is called until the work has stopped.
    """
    outcome: Future[Result] = Future()

    def run() -> None:
        try:
            outcome.set_result(work())
        except BaseException as error:
            outcome.set_exception(error)

    Thread(target=run, daemon=True).start()
    try:
        while not wait([outcome], timeout=0.05).done:
            report(stage, 0)
            watch()
    finally:
        while interrupt is not None and not outcome.done():
            interrupt()
            wait([outcome], timeout=0.01)
    return outcome.result()
