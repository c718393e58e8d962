"""Read NumPy's .npy files: a list of cells or moves with one row for each, or a grid of 0 and 1.

Only the header and the raw numbers are read. An array of Python objects is stored as a pickle, which
could run any code, so it is refused.
"""

import io
from collections.abc import Iterator
from math import prod
from tokenize import TokenError
from typing import Any

import numpy as np
from numpy.lib import format as npy_format
from numpy.typing import NDArray

from slidesq.formats.streams.content import Content
from slidesq.formats.text.ambiguity import AS_GRID, one_of_two, succeeds
from slidesq.model.configuration import Configuration
from slidesq.model.document import Document
from slidesq.model.errors import InputError, TooLargeError
from slidesq.model.limits import MAX_MOVES, MAX_SQUARES, require_memory, too_many
from slidesq.model.moves import Moves
from slidesq.model.stopping import checkpoint

MAX_GRID_CELLS = 10**8

_LISTS = {2: "squares", 3: "cubes", 4: "moves", 6: "moves"}  # by the number of columns
_ROWS_AT_ONCE = 1 << 16


def parse(content: Content, reading: str | None) -> Document | Moves:
    """Read the array. `reading` is the value of --text-as, which can ask for a grid."""
    header = io.BytesIO(next(content.raw_blocks()))
    shape, is_by_column, kind = _header(header)
    may_be_listed = len(shape) == 2 and kind.kind != "b" and reading not in ("grid", "picture")
    noun = _LISTS.get(shape[1]) if may_be_listed else None
    if noun and shape[0] > (MAX_MOVES if noun == "moves" else MAX_SQUARES):
        raise too_many(noun)
    if not noun and prod(shape) > MAX_GRID_CELLS:
        raise TooLargeError(f"the grid has more than {MAX_GRID_CELLS:,} cells, which is the limit")
    data = _data(content, header.tell(), prod(shape) * kind.itemsize)
    array = np.frombuffer(data, kind).reshape(shape, order="F" if is_by_column else "C")
    if not noun:
        return _grid(array)
    could_be_a_grid = reading is None and len(array) <= _ROWS_AT_ONCE
    other = AS_GRID if could_be_a_grid and succeeds(lambda: _grid(array)) else None
    taken = "moves" if noun == "moves" else "cells"
    return one_of_two(lambda: _listed(array), "the array", (taken, noun), other)


def _header(stream: io.BytesIO) -> tuple[tuple[int, ...], bool, np.dtype[Any]]:
    """Return the array's shape, whether it is stored column by column, and the type of its numbers."""
    try:
        if npy_format.read_magic(stream) == (1, 0):
            shape, is_by_column, kind = npy_format.read_array_header_1_0(stream)
        else:
            shape, is_by_column, kind = npy_format.read_array_header_2_0(stream)
    except (ValueError, TypeError, LookupError, SyntaxError, TokenError, RecursionError):
        raise InputError("the header of this NumPy array is damaged") from None
    if kind.hasobject:
        raise InputError(
            "this NumPy array holds Python objects, which slidesq never unpickles; "
            "save it after .astype(int)"
        )
    if kind.kind not in "biuf":
        raise InputError(f"expected a NumPy array of numbers, not of the type {str(kind)[:40]}")
    if len(shape) not in (2, 3) or not all(0 <= side < 1 << 31 for side in shape):
        raise InputError(_expected(shape))
    return shape, is_by_column, kind


def _data(content: Content, start: int, size: int) -> memoryview:
    """Return the `size` bytes after the header, which must be the rest of the file."""
    require_memory(size, "reading the file")
    content.extra, data = size, bytearray()
    for block in content.raw_blocks():
        data += block
        if len(data) > start + size:
            raise InputError("there is more data after the array; save one array in each file")
    if len(data) < start + size:
        raise InputError(
            f"the array is truncated: it has {len(data) - start:,} of its {size:,} bytes"
        )
    return memoryview(data)[start:]


def _rows(array: NDArray[Any]) -> Iterator[list[Any]]:
    for start in range(0, len(array), _ROWS_AT_ONCE):
        checkpoint()
        yield from array[start : start + _ROWS_AT_ONCE].tolist()


def _listed(array: NDArray[Any]) -> Document | Moves:
    return Document(Configuration(_rows(array))) if array.shape[1] < 4 else Moves(_rows(array))


def _grid(array: NDArray[Any]) -> Document:
    if not ((array == 0) | (array == 1)).all():
        raise InputError(_expected(array.shape))
    if np.count_nonzero(array) > MAX_SQUARES:
        raise too_many("squares" if array.ndim == 2 else "cubes")
    return Document(Configuration.from_grid(array))


def _expected(shape: tuple[int, ...]) -> str:
    return (
        "expected a NumPy array with 2 or 3 columns for cells, with 4 or 6 for moves, or a grid of "
        f"0 and 1 with two or three axes; this array has the shape {str(shape)[:60]}"
    )
