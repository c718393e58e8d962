"""How long work tells whoever listens how far it is.

This module is never compiled. Python handles signals only in interpreted code, so each call of
`report` from a compiled loop is also the point at which Ctrl-C takes effect.
"""

from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from contextvars import ContextVar

from slidesq.model.context import setting

Listener = Callable[[str, int, int | None], None]

_listeners: ContextVar[tuple[Listener, ...]] = ContextVar("listeners", default=())
_clearers: ContextVar[tuple[Callable[[], None], ...]] = ContextVar("clearers", default=())


def report(stage: str, done: int, total: int | None = None) -> None:
    """Say that `done` units of `stage` are finished, out of `total` where that is known."""
    for listener in _listeners.get():
        listener(stage, done, total)


def make_way() -> None:
    """Say that output is about to be printed, so that a line of progress must go."""
    for clear in _clearers.get():
        clear()


@contextmanager
def listening(listener: Listener, clear: Callable[[], None] = lambda: None) -> Iterator[None]:
    """Send the reports made inside the block to `listener` as well, and `make_way` to `clear`."""
    with (
        setting(_listeners, (*_listeners.get(), listener)),
        setting(_clearers, (*_clearers.get(), clear)),
    ):
        yield


def unheard() -> AbstractContextManager[None]:
    """A block whose reports reach nobody."""
    return setting(_listeners, ())


def reported_as(stage: str, done: int) -> AbstractContextManager[None]:
    """A block whose reports all say this."""
    listeners = _listeners.get()

    def pass_on(*_: object) -> None:
        for listener in listeners:
            listener(stage, done, None)

    pass_on()
    return setting(_listeners, (pass_on,))
