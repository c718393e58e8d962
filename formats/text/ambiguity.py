"""The values of --text-as, and the warnings and hints for text that can be read in two ways."""

from collections.abc import Callable, Sequence
from typing import TypeVar

from slidesq.model.configuration import Configuration
from slidesq.model.errors import InputError, warn

READINGS = ("picture", "grid", "cells", "moves", "headed")

Value = TypeVar("Value")
Interpretation = tuple[str, str]  # a value of --text-as, and a description of its result

AS_GRID = "grid", "a grid of 0 and 1"
AS_CELLS = "cells", "cells x y z"


def note_two_ways(place: str, taken: Interpretation, other: Interpretation) -> None:
    warn(
        f"{place} can be read in two ways: it is read as {taken[1]} (--text-as {taken[0]}), "
        f"and --text-as {other[0]} reads it as {other[1]}"
    )


def with_hint(error: InputError, other: Interpretation) -> InputError:
    """Return the error, with a hint added that names an `other` way to read the text."""
    error.args = (f"{error}; --text-as {other[0]} reads it as {other[1]}",)
    return error


def one_of_two(
    read: Callable[[], Value], place: str, taken: Interpretation, other: Interpretation | None
) -> Value:
    """Return `read()`. If there is an `other` interpretation, name it in a warning or in the error."""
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


def as_list(rows: Sequence[Sequence[int]]) -> Interpretation | None:
    """Return the interpretation of a grid of 0 and 1 as a list of moves or cubes, if it has one."""
    width, *others = set(map(len, rows))
    if others or len(rows) < (2 if width == 3 else 1):
        return None
    if width in (4, 6) and all(row[: width // 2] != row[width // 2 :] for row in rows):
        return "moves", "moves x1 y1 x2 y2" if width == 4 else "moves x1 y1 z1 x2 y2 z2"
    if width == 3 and succeeds(lambda: Configuration(rows)):
        return "cells", "cells x y z, as does --cubes"
    return None
