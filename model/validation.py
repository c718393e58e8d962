"""Check the values that a Python caller passes in, and pack coordinates into tables of keys."""

import reprlib
from collections.abc import Iterable, Mapping, Set
from itertools import islice
from typing import TYPE_CHECKING, Any

from librt.strings import BytesWriter, write_i64_le

from slidesq.model.cells import ALONG_Y, BIAS, CUBE_BIAS, cube_key, extent, key_of, lifted_table
from slidesq.model.errors import InputError, warn
from slidesq.model.lattice import CUBES, SQUARES, Lattice, lattice_of

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray


def pack_rows(rows: Iterable[Iterable[int]], cells: int, noun: str, limit: int) -> bytes:
    """Pack at most `limit` rows into a table. Errors call a row a `noun`.

    Each row has the coordinates of this many `cells`. The first row decides between squares and cubes.
    """
    if not isinstance(rows, Iterable) or isinstance(rows, str | bytes):
        raise InputError(f"expected a list of {noun}s, not {reprlib.repr(rows)}")
    note_labels(rows)
    table, width = BytesWriter(), 2 * cells
    for number, row in enumerate(rows, 1):
        if number > limit:
            raise InputError(f"more than {limit:,} {noun}s, which is the limit")
        ordered = type(row) is tuple or (
            isinstance(row, Iterable) and not isinstance(row, str | bytes | Set | Mapping)
        )
        values = list(islice(row, 3 * cells + 1)) if ordered else []
        if len(values) != width:
            if number > 1 or len(values) != 3 * cells:
                also = f", or {3 * cells} for cubes" * (number == 1)
                raise InputError(
                    f"{noun} {number}: expected {width} numbers{also}, not {reprlib.repr(row)}"
                )
            width, noun = 3 * cells, noun.replace(SQUARES.noun, CUBES.noun)
        try:
            if width == 2 * cells:
                for at in range(0, width, 2):
                    write_i64_le(table, key_of(coordinate(values[at]), coordinate(values[at + 1])))
            else:
                for at in range(0, width, 3):
                    write_i64_le(table, checked_cube_key(*values[at : at + 3]))
        except InputError as error:
            raise InputError(f"{noun} {number}: {error}") from None
    return table.getvalue()


def checked_cube_key(x: Any, y: Any, z: Any) -> int:
    """Return the key of a cube. Raise InputError for a coordinate that is not whole, or too large."""
    return cube_key(coordinate(x, CUBES), coordinate(y, CUBES), coordinate(z, CUBES))


def as_cubes(table: bytes, z: int) -> bytes:
    """Return a table of squares as cubes at this z, and a table of cubes as it is."""
    if not table or lattice_of(table) is CUBES:
        return table
    for value in (*extent(table), z):
        coordinate(value, CUBES)
    return lifted_table(table, z)


def note_labels(cells: Any) -> None:
    """Warn if a dict has values for its cells, or a networkx graph has data on its nodes."""
    labelled = cells if isinstance(cells, Mapping) else getattr(cells, "nodes", None)
    if isinstance(labelled, Mapping) and any(
        label is not None and (type(label) is not dict or label) for label in labelled.values()
    ):
        kind = "values of the dict" if labelled is cells else "data on the nodes of the graph"
        warn(
            f"squares have no labels, so the {kind} are ignored: every cell counts as a "
            "square, and any square may end on any cell of the target"
        )


def coordinates_of(table: bytes, cells: int) -> "NDArray[np.int64]":
    """Unpack a table of keys into an array that has the coordinates of this many `cells` in each row."""
    import numpy as np

    if lattice_of(table) is CUBES:
        fields = (np.frombuffer(table, dtype="<i8")[:, None] >> [42, 21, 0]) & (ALONG_Y - 1)
        return np.asarray(fields - CUBE_BIAS, dtype=np.int64).reshape(-1, 3 * cells)
    halves = np.frombuffer(table, dtype="<u4").reshape(-1, 2)  # y, then x
    return (halves[:, ::-1].astype(np.int64) - BIAS).reshape(-1, 2 * cells)


def coordinate(value: Any, lattice: Lattice = SQUARES) -> int:
    """Return `value` as an int. Raise InputError unless it is a whole number within the limit."""
    limit = lattice.max_coordinate
    if type(value) is not int:
        is_truth = type(value).__name__ in ("bool", "bool_")
        if is_truth or not hasattr(value, "__abs__") or not hasattr(value, "__int__"):
            raise InputError(f"{reprlib.repr(value)} is not a number")
        if value != value or (abs(value) <= limit and value != int(value)):
            raise InputError(f"the coordinate {value} is not a whole number")
    if not -limit <= value <= limit:
        shown = f" {value}" if -(10**30) < value < 10**30 else ""
        scope = " for cubes" * (lattice is CUBES)
        raise InputError(f"the coordinate{shown} is too large: the limit{scope} is ±{limit:,}")
    return int(value)


def count(value: object, name: str, least: int = 0) -> int:
    """Return `value` as an int. Raise InputError unless it is a whole number of at least `least`."""
    if isinstance(value, bool) or not hasattr(value, "__index__") or value.__index__() < least:
        raise InputError(
            f"{name} must be a whole number, {least} or more, not {reprlib.repr(value)}"
        )
    return int(value.__index__())


def choice(value: object, name: str, options: tuple[str, ...]) -> None:
    """Refuse a `value` that is not among the `options`."""
    if value not in options:
        raise InputError(f"{name} must be one of {', '.join(options)}, not {reprlib.repr(value)}")


def refuse_misspelt(unknown: Iterable[str], claims: Iterable[str]) -> None:
    """Refuse an unknown key that looks like a misspelt claim, since it would go unchecked."""
    for name in unknown:
        from difflib import get_close_matches

        for meant in get_close_matches(name[:40].lower(), list(claims), n=1, cutoff=0.8):
            raise InputError(f'unknown key {name[:40]!r}: is "{meant}" meant?')


def whole_numbers(value: Any) -> Any:
    """Replace 3.0 by 3 throughout a JSON value. Some programs write all numbers with a point."""
    if isinstance(value, Mapping):
        return {name: whole_numbers(item) for name, item in value.items()}
    if isinstance(value, list | tuple):
        return [item if type(item) is int else whole_numbers(item) for item in value]
    return int(value) if isinstance(value, float) and value.is_integer() else value
