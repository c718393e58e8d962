"""Tell the user how far some long work has got. Listeners only watch: `stopping` ends work early."""

from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from contextvars import ContextVar

from slidesq.model.context import setting

Listener = Callable[[str, int, int | None], None]

_listeners: ContextVar[tuple[Listener, ...]] = ContextVar("listeners", default=())
_clearers: ContextVar[tuple[Callable[[], None], ...]] = ContextVar("clearers", default=())


def report(stage: str, done: int, total: int | None = None) -> None:
    """Say that `done` units of `stage` are finished, out of `total` if the total is known."""
    for listener in _listeners.get():
        listener(stage, done, total)


def make_way() -> None:
    """Remove the line of progress from the terminal, because other output is about to be printed."""
    for clear in _clearers.get():
        clear()


@contextmanager
def listening(listener: Listener, clear: Callable[[], None] = lambda: None) -> Iterator[None]:
    """Inside the block, also send each report to `listener`, and each `make_way` to `clear`."""
    with (
        setting(_listeners, (*_listeners.get(), listener)),
        setting(_clearers, (*_clearers.get(), clear)),
    ):
        yield


def unreported() -> AbstractContextManager[None]:
    """Drop the reports that are made inside the block."""
    return setting(_listeners, ())
