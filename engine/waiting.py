"""Limits of time and memory, and waiting for foreign code without going deaf to Ctrl-C."""

import time
from collections.abc import Callable, Iterator
from concurrent.futures import Future, wait
from contextlib import contextmanager
from threading import Thread
from typing import TypeVar

from slidesq.model.errors import LimitError
from slidesq.model.progress import listening, report

Result = TypeVar("Result")


class Allowance:
    """What one search may spend. The clock starts when this is made."""

    def __init__(self, seconds: float | None = None, memory: int | None = None) -> None:
        self.seconds, self.memory = seconds, memory
        self._start = time.monotonic()

    def elapsed(self) -> float:
        return time.monotonic() - self._start

    def is_overdue(self) -> bool:
        return self.seconds is not None and self.elapsed() >= self.seconds

    def check(self, memory: int = 0) -> None:
        """Raise LimitError if the time is up, or `memory` bytes are too many."""
        if self.is_overdue():
            raise LimitError(f"the time limit of {self.seconds:g} s has passed")
        if self.memory is not None and memory > self.memory:
            raise LimitError(f"the memory limit of {self.memory >> 20:,} MiB is reached")


@contextmanager
def enforcing(allowance: Allowance) -> Iterator[None]:
    """Stop work that knows nothing of limits, at its first report after the time is up."""
    with listening(lambda *_: allowance.check()):
        yield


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
