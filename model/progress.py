"""How long work tells whoever listens how far it is.

This module is never compiled. Python handles signals only in interpreted code, so each call of
`report` from a compiled loop is also the point at which Ctrl-C takes effect.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

Listener = Callable[[str, int, int | None], None]

_listeners: ContextVar[tuple[Listener, ...]] = ContextVar("listeners", default=())


def report(stage: str, done: int, total: int | None = None) -> None:
    """Say that `done` units of `stage` are finished, out of `total` where that is known."""
    for listener in _listeners.get():
        listener(stage, done, total)


@contextmanager
def listening(listener: Listener) -> Iterator[None]:
    """Send the reports made inside the block to `listener` as well."""
    token = _listeners.set((*_listeners.get(), listener))
    try:
        yield
    finally:
        _listeners.reset(token)
