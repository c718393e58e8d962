"""Store a cell as one native integer, its *key*, and a list of keys as bytes, a *table*.

Keys are positive, and they sort as (x, y) pairs do. Adding EAST, NORTH, WEST or SOUTH gives the key
of a neighbour. The bias leaves room for more than `MAX_SQUARES` cells beyond the largest
coordinate, so such an addition never wraps around.
"""

from importlib import import_module
from typing import Final

from librt.strings import BytesWriter, read_i64_le, write_i64_le
from librt.vecs import vec
from mypy_extensions import i64

BIAS: Final = 1 << 30
EAST: Final = 1 << 32
NORTH: Final = 1
WEST: Final = -EAST
SOUTH: Final = -NORTH


def key_of(x: i64, y: i64) -> i64:
    return (x + BIAS) * EAST + y + BIAS


def x_of(key: i64) -> i64:
    return (key >> 32) - BIAS


def y_of(key: i64) -> i64:
    return (key & (EAST - 1)) - BIAS


def cell_of(key: i64) -> tuple[int, int]:
    return int(x_of(key)), int(y_of(key))


def key_count(table: bytes) -> i64:
    return i64(len(table)) >> 3


def key_at(table: bytes, index: i64) -> i64:
    return read_i64_le(table, index << 3)


def keys_in(table: bytes) -> vec[i64]:
    return vec[i64]([key_at(table, index) for index in range(key_count(table))])


def table_of(keys: vec[i64]) -> bytes:
    table = BytesWriter()
    for key in keys:
        write_i64_le(table, key)
    return table.getvalue()


def sorted_table(table: bytes) -> bytes:
    for index in range(1, key_count(table)):
        if key_at(table, index - 1) > key_at(table, index):
            return _sorted(table)
    return table


def _sorted(table: bytes) -> bytes:
    if key_count(table) < 1 << 21:  # for more keys, loading NumPy is worth its time
        return table_of(_merge_sorted(keys_in(table)))
    numpy = import_module("numpy")
    return bytes(numpy.sort(numpy.frombuffer(table, "<i8")).tobytes())


def _merge_sorted(keys: vec[i64]) -> vec[i64]:
    """Sort by merging ascending runs in pairs, so that nearly sorted keys take few passes."""
    merged, count, merges = keys[:], len(keys), i64(2)
    while merges > 1:
        start = merges = i64(0)
        while start < count:
            middle = _end_of_run(keys, start)
            one, other, stop = start, middle, _end_of_run(keys, middle)
            for at in range(start, stop):
                if other == stop or (one < middle and keys[one] <= keys[other]):
                    merged[at], one = keys[one], one + 1
                else:
                    merged[at], other = keys[other], other + 1
            start, merges = stop, merges + 1
        keys, merged = merged, keys
    return keys


def _end_of_run(keys: vec[i64], start: i64) -> i64:
    stop = min(start + 1, len(keys))
    while stop < len(keys) and keys[stop - 1] <= keys[stop]:
        stop += 1
    return stop


def reversed_table(table: bytes) -> bytes:
    result = BytesWriter()
    for index in range(key_count(table) - 1, -1, -1):
        write_i64_le(result, key_at(table, index))
    return result.getvalue()


def shifted_table(table: bytes, dx: i64, dy: i64) -> bytes:
    result = BytesWriter()
    for index in range(key_count(table)):
        write_i64_le(result, key_at(table, index) + dx * EAST + dy)
    return result.getvalue()


def extent(table: bytes) -> tuple[int, int, int, int]:
    """Return the least x, least y, greatest x and greatest y in a table that is not empty."""
    west = east = x_of(key_at(table, 0))
    south = north = y_of(key_at(table, 0))
    for index in range(key_count(table)):
        key = key_at(table, index)
        west, east = min(west, x_of(key)), max(east, x_of(key))
        south, north = min(south, y_of(key)), max(north, y_of(key))
    return int(west), int(south), int(east), int(north)


def coordinate_sums(table: bytes) -> tuple[int, int]:
    """Return the sum of all x coordinates and the sum of all y coordinates."""
    xs: i64 = 0
    ys: i64 = 0
    for index in range(key_count(table)):
        xs += x_of(key_at(table, index))
        ys += y_of(key_at(table, index))
    return int(xs), int(ys)


def difference(table: bytes, other: bytes) -> bytes:
    """Return the keys of `table` that are not in `other`. Both tables must be sorted."""
    result = BytesWriter()
    place: i64 = 0
    for index in range(key_count(table)):
        key = key_at(table, index)
        while place < key_count(other) and key_at(other, place) < key:
            place += 1
        if place == key_count(other) or key_at(other, place) != key:
            write_i64_le(result, key)
    return result.getvalue()
