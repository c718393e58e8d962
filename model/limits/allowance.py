"""The time and memory that a caller allows to one piece of work."""

from collections.abc import Iterator
from contextlib import contextmanager
from copy import copy
from time import monotonic

from slidesq.model.errors import LimitError
from slidesq.model.progress import listening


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

    def holding(self, memory: int) -> "Allowance":
        """The same clock, with no more than so many bytes."""
        other = copy(self)
        other.memory = min(memory, self.memory or memory)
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
