"""Check the values that a Python caller passes in, and pack coordinates into tables of keys."""

import reprlib
from collections.abc import Iterable, Mapping, Set
from itertools import islice
from typing import TYPE_CHECKING, Any

from librt.strings import BytesWriter, write_i64_le

from slidesq.model.cells import BIAS, key_of
from slidesq.model.errors import InputError, warn
from slidesq.model.limits import MAX_COORDINATE

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray


def pack_rows(rows: Iterable[Iterable[int]], width: int, noun: str, limit: int) -> bytes:
    """Pack at most `limit` rows of `width` coordinates into a table. Errors call a row a `noun`."""
    if not isinstance(rows, Iterable) or isinstance(rows, str | bytes):
        raise InputError(f"expected a list of {noun}s, not {reprlib.repr(rows)}")
    note_labels(rows)
    table = BytesWriter()
    for number, row in enumerate(rows, 1):
        if number > limit:
            raise InputError(f"more than {limit:,} {noun}s, which is the limit")
        ordered = type(row) is tuple or (
            isinstance(row, Iterable) and not isinstance(row, str | bytes | Set | Mapping)
        )
        values = list(islice(row, width + 1)) if ordered else []
        if len(values) != width:
            raise InputError(f"{noun} {number}: expected {width} numbers, not {reprlib.repr(row)}")
        try:
            for at in range(0, width, 2):
                write_i64_le(table, key_of(coordinate(values[at]), coordinate(values[at + 1])))
        except InputError as error:
            raise InputError(f"{noun} {number}: {error}") from None
    return table.getvalue()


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


def coordinates_of(table: bytes, width: int) -> "NDArray[np.int64]":
    """Unpack a table of keys into an array that has `width` coordinates in each row."""
    import numpy as np

    halves = np.frombuffer(table, dtype="<u4").reshape(-1, 2)  # y, then x
    return (halves[:, ::-1].astype(np.int64) - BIAS).reshape(-1, width)


def coordinate(value: Any) -> int:
    """Return `value` as an int. Raise InputError unless it is a whole number within the limit."""
    if type(value) is not int:
        is_truth = type(value).__name__ in ("bool", "bool_")
        if is_truth or not hasattr(value, "__abs__") or not hasattr(value, "__int__"):
            raise InputError(f"{reprlib.repr(value)} is not a number")
        if value != value or (abs(value) <= MAX_COORDINATE and value != int(value)):
            raise InputError(f"the coordinate {value} is not a whole number")
    if not -MAX_COORDINATE <= value <= MAX_COORDINATE:
        shown = f" {value}" if -(10**30) < value < 10**30 else ""
        raise InputError(f"the coordinate{shown} is too large: the limit is ±{MAX_COORDINATE:,}")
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
