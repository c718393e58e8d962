"""Text that can be read in two ways: the names of the readings, and the words that offer them."""

from collections.abc import Callable, Sequence
from typing import TypeVar

from slidesq.model.errors import InputError, warn

READINGS = ("picture", "grid", "cells", "moves", "headed")

Value = TypeVar("Value")
Reading = tuple[str, str]  # as --text-as calls it, and what it makes of the text

AS_GRID = "grid", "a grid of 0 and 1"


def note_two_ways(place: str, taken: Reading, other: Reading) -> None:
    warn(
        f"{place} can be read in two ways: it is read as {taken[1]} (--text-as {taken[0]}), "
        f"and --text-as {other[0]} reads it as {other[1]}"
    )


def with_hint(error: InputError, other: Reading) -> InputError:
    """The same refusal, which also names a reading that would pass."""
    error.args = (f"{error}; --text-as {other[0]} reads it as {other[1]}",)
    return error


def one_of_two(
    read: Callable[[], Value], place: str, taken: Reading, other: Reading | None
) -> Value:
    """Read in one way. If there is an `other`, the warning or the refusal names it."""
    try:
        value = read()
    except InputError as error:
        raise with_hint(error, other) if other else error from None
    if other:
        note_two_ways(place, taken, other)
    return value


def succeeds(read: Callable[[], object]) -> bool:
    try:
        read()
    except InputError:
        return False
    return True


def as_list(rows: Sequence[Sequence[int]]) -> Reading | None:
    """What rows of 0 and 1, which may be a grid, can also be."""
    widths = set(map(len, rows))
    if widths == {4} and all(row[:2] != row[2:] for row in rows):
        return "moves", "moves x1 y1 x2 y2"
    if widths == {3} and len(rows) > 1 and len({row[2] for row in rows}) == 1:
        return "cells", "cells x y z"
    return None
