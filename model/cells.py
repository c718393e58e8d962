"""Store a cell as one native integer, its *key*, and a list of keys as bytes, a *table*.

The key of a square is positive, and has 32 bits for each of x and y. The key of a cube is negative,
and has 21 bits for each of x, y and z. So every key shows its dimension, and a flat shape of cubes
can never be mistaken for squares. Keys sort as their cells do.

Adding a constant such as EAST gives the key of a neighbour. The biases leave room beyond the largest
coordinate, so such an addition never wraps around: more than `MAX_SQUARES` cells for squares, and
48,000 cells for cubes.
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

CUBE_BIAS: Final = 1 << 20
ALONG_X: Final = 1 << 42
ALONG_Y: Final = 1 << 21
ALONG_Z: Final = 1


def key_of(x: i64, y: i64) -> i64:
    return (x + BIAS) * EAST + y + BIAS


def x_of(key: i64) -> i64:
    return (key >> 32) - BIAS


def y_of(key: i64) -> i64:
    return (key & (EAST - 1)) - BIAS


def cube_key(x: i64, y: i64, z: i64) -> i64:
    return (x - CUBE_BIAS) * ALONG_X + (y + CUBE_BIAS) * ALONG_Y + z + CUBE_BIAS


def cube_x(key: i64) -> i64:
    return (key >> 42) + CUBE_BIAS


def cube_y(key: i64) -> i64:
    return ((key >> 21) & (ALONG_Y - 1)) - CUBE_BIAS


def cube_z(key: i64) -> i64:
    return (key & (ALONG_Y - 1)) - CUBE_BIAS


def cell_of(key: i64) -> tuple[int, ...]:
    if key < 0:
        return int(cube_x(key)), int(cube_y(key)), int(cube_z(key))
    return int(x_of(key)), int(y_of(key))


def move_of(start: i64, end: i64) -> tuple[int, ...]:
    """Return the coordinates of two keys, as one tuple."""
    if start < 0:
        return cell_of(start) + cell_of(end)
    return int(x_of(start)), int(y_of(start)), int(x_of(end)), int(y_of(end))


def key_of_cell(cell: tuple[int, ...]) -> i64:
    return key_of(cell[0], cell[1]) if len(cell) == 2 else cube_key(cell[0], cell[1], cell[2])


def key_offset(offset: tuple[int, ...]) -> i64:
    """Return the number whose addition to a key shifts its cell by `offset`."""
    if len(offset) == 2:
        return i64(offset[0]) * EAST + offset[1]
    return i64(offset[0]) * ALONG_X + i64(offset[1]) * ALONG_Y + offset[2]


def moves_across(dx: i64, dy: i64, dz: i64) -> i64:
    """Return `lattice.distance` for two cells that differ by these amounts."""
    dx, dy, dz = max(dx, -dx), max(dy, -dy), max(dz, -dz)
    return max(max(dx, dy), max(dz, (dx + dy + dz + 1) >> 1))


def coordinates(key: i64) -> tuple[i64, i64, i64]:
    """Return the x, y and z of a key, with z = 0 for a square."""
    if key < 0:
        return cube_x(key), cube_y(key), cube_z(key)
    return x_of(key), y_of(key), i64(0)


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


def shifted_table(table: bytes, *offset: int) -> bytes:
    result, step = BytesWriter(), key_offset(offset)
    for index in range(key_count(table)):
        write_i64_le(result, key_at(table, index) + step)
    return result.getvalue()


def lifted_table(table: bytes, z: i64) -> bytes:
    """Turn the keys of squares into the keys of cubes at this z. The coordinates must fit."""
    result = BytesWriter()
    for index in range(key_count(table)):
        key = key_at(table, index)
        write_i64_le(result, cube_key(x_of(key), y_of(key), z))
    return result.getvalue()


def flattened_table(table: bytes) -> bytes:
    """Turn the keys of cubes into the keys of squares, by leaving out z."""
    result = BytesWriter()
    for index in range(key_count(table)):
        key = key_at(table, index)
        write_i64_le(result, key_of(cube_x(key), cube_y(key)))
    return result.getvalue()


def extent(table: bytes) -> tuple[int, ...]:
    """Return the least value of each coordinate and then the greatest, in a table that is not empty."""
    west, south, low = coordinates(key_at(table, 0))
    east, north, high = west, south, low
    for index in range(key_count(table)):
        x, y, z = coordinates(key_at(table, index))
        west, south, low = min(west, x), min(south, y), min(low, z)
        east, north, high = max(east, x), max(north, y), max(high, z)
    if key_at(table, 0) < 0:
        return int(west), int(south), int(low), int(east), int(north), int(high)
    return int(west), int(south), int(east), int(north)


def coordinate_sums(table: bytes) -> tuple[int, int]:
    """Return the sum of all x coordinates and the sum of all y coordinates, in a table of squares."""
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
