"""Stop long work at a time limit, at a memory limit, or on Ctrl-C.

Every long loop calls `checkpoint` now and then, and knows nothing else about stopping. A caller
puts a condition on a stack for the length of a `with` block, and `checkpoint` tests every condition
on the stack. So an inner limit never lifts an outer one.

This module is never compiled. Python handles signals only in interpreted code, so a checkpoint is
also the place where Ctrl-C takes effect in a compiled loop.
"""

from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, suppress
from contextvars import ContextVar
from dataclasses import dataclass, field, replace
from time import monotonic
from typing import Any

from slidesq.model.context import setting
from slidesq.model.errors import LimitError, SizeLimitError, TimeLimitError


@dataclass(frozen=True, eq=False, repr=False)
class Limits:
    """The seconds and the bytes of memory that some work may use, where None means no limit.

    The clock starts when the value is made. The methods that return other limits keep that clock.
    """

    seconds: float | None = None
    memory: int | None = None
    start: float = field(default_factory=lambda: monotonic())

    def elapsed(self) -> float:
        return monotonic() - self.start

    def is_overdue(self) -> bool:
        return self.seconds is not None and self.elapsed() >= self.seconds

    def with_seconds(self, seconds: float | None) -> "Limits":
        return replace(self, seconds=seconds)

    def at_least(self, seconds: float) -> "Limits":
        """Return limits that allow at least this many seconds."""
        return self if self.seconds is None else self.with_seconds(max(self.seconds, seconds))

    def at_most_bytes(self, memory: int) -> "Limits":
        return replace(self, memory=min(memory, self.memory or memory))

    def check(self, memory: int = 0) -> None:
        """Raise a LimitError if the time is up, or if the work needs too many bytes."""
        if self.is_overdue():
            raise TimeLimitError(f"the time limit of {self.seconds:g} s has passed")
        if self.memory is not None and memory > self.memory:
            raise SizeLimitError(f"the memory limit of {self.memory >> 20:,} MiB is reached")


Condition = Limits | Callable[[], None]

_conditions: ContextVar[tuple[Condition, ...]] = ContextVar("conditions", default=())


def checkpoint(memory: int = 0) -> None:
    """Raise an exception if the work has to stop. `memory` is the number of bytes that it needs."""
    for condition in _conditions.get():
        if isinstance(condition, Limits):
            condition.check(memory)
        else:
            condition()


def enforcing(*conditions: Condition) -> AbstractContextManager[None]:
    """Test these conditions at every checkpoint in the block.

    A condition is a `Limits` value, or a function that raises an exception to stop the work.
    """
    return setting(_conditions, (*conditions, *_conditions.get()))


@contextmanager
def until(is_time_up: Callable[[], bool]) -> Iterator[None]:
    """Leave the block without an error, at the first checkpoint at which the time is up."""
    stop = TimeLimitError("the time limit has passed")

    def condition() -> None:
        if is_time_up():
            raise stop

    try:
        with enforcing(condition):
            yield
    except TimeLimitError as error:
        if error is not stop:
            raise


def memory_limit() -> int | None:
    """Return the lowest memory limit that is being enforced, if there is one."""
    limits = (each.memory for each in _conditions.get() if isinstance(each, Limits))
    return min((memory for memory in limits if memory is not None), default=None)


@contextmanager
def keeping_result(best_so_far: Callable[[], object]) -> Iterator[None]:
    """On Ctrl-C, store the best result so far as the attribute `result` of the KeyboardInterrupt.

    The attribute is part of the public interface. The exception stays a plain KeyboardInterrupt,
    because Python ends a script with the exit status of Ctrl-C only for that exact type.
    """
    try:
        yield
    except KeyboardInterrupt as stop:
        result = None
        with suppress(LimitError):
            result = best_so_far()
        stop.result = result  # type: ignore[attr-defined]
        raise


def kept_result(stop: KeyboardInterrupt) -> Any:
    """Return the result that `keeping_result` has stored in the exception, or None."""
    return getattr(stop, "result", None)
