"""The ways in which a call can fail. Each has an exit code of its own on the command line."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager


class SlidesqError(Exception):
    """The base of every error that slidesq raises on purpose."""


class InputError(SlidesqError, ValueError):
    """The input is malformed, or past a stated limit. The message names the cause and the place."""

    cause: str | None = None  # the message without the places that `located` has put before it


class TooLargeError(InputError):
    """The input is past a stated limit of size, so no other way of reading it can help."""


class ImpossibleError(SlidesqError):
    """The answer is a proven no: what was asked for does not exist.

    If the checker has rejected something, `reason` is its reason word, such as "disconnects".
    """

    def __init__(self, *arguments: object, reason: str | None = None) -> None:
        super().__init__(*arguments)
        self.reason = reason


class LimitError(SlidesqError):
    """The work would pass a limit of size, time or memory. That proves nothing about the input."""


class TimeLimitError(LimitError):
    """A time limit has ended the work, so trying another method will not help."""


class SizeLimitError(LimitError):
    """This method needs too much memory or too many moves. Another method may still succeed."""


class InternalError(SlidesqError):
    """slidesq has detected a fault of its own, such as a plan that its checker rejects."""


class InputWarning(UserWarning):
    """The input holds something that slidesq ignores, or that the user may not have meant."""


def cubes_refused(name: str) -> InputError:
    """Return the error for cubes that were given to a command or an option which cannot handle them."""
    return InputError(f"{name} works only on squares, and not on cubes")


def warn(message: str) -> None:
    warnings.warn(message, InputWarning, stacklevel=3)


@contextmanager
def located(place: str) -> Iterator[None]:
    """Put `place` before the message of an input error from the block."""
    try:
        yield
    except InputError as error:
        error.cause = error.cause or str(error)
        error.args = (f"{place}: {error}",)
        raise
