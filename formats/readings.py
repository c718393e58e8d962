"""Text that can be read in two ways: the names of the readings, and the words that offer them."""

from collections.abc import Callable, Sequence

from slidesq.model.errors import InputError, warn

READINGS = ("picture", "grid", "cells", "moves", "headed")

Reading = tuple[str, str]  # as --text-as calls it, and what it makes of the text


def note_two_ways(place: str, taken: Reading, other: Reading) -> None:
    warn(
        f"{place} can be read in two ways: it is read as {taken[1]} (--text-as {taken[0]}), "
        f"and --text-as {other[0]} reads it as {other[1]}"
    )


def with_hint(error: InputError, other: Reading) -> InputError:
    """The same refusal, which also names a reading that would pass."""
    error.args = (f"{error}; --text-as {other[0]} reads it as {other[1]}",)
    return error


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
