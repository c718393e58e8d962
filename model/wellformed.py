"""Find what keeps a sorted table of keys from being a configuration: a repeat, or a loose piece."""

from librt.vecs import vec
from mypy_extensions import i32, i64

from slidesq.model.cells import ALONG_X, ALONG_Y, ALONG_Z, EAST, NORTH, key_at, key_count


def first_repeated(table: bytes) -> i64:
    """Return the index of the first key that equals the key before it, or -1."""
    for index in range(1, key_count(table)):
        if key_at(table, index) == key_at(table, index - 1):
            return index
    return -1


def first_detached(table: bytes) -> i64:
    """Return the index of the first cell that is not connected to cell 0, or -1 if all are."""
    leaders = pieces_of(table)
    for index in range(key_count(table)):
        if leaders[index] != 0:
            return index
    return -1


def pieces_of(table: bytes) -> vec[i32]:
    """Return, for each cell, the index of the first cell of its connected component."""
    leaders = vec[i32]([i32(index) for index in range(key_count(table))])
    are_cubes = key_count(table) > 0 and key_at(table, 0) < 0
    for step in [ALONG_Z, ALONG_Y, ALONG_X] if are_cubes else [NORTH, EAST]:
        _join_along(table, leaders, step)
    for index in range(key_count(table)):
        leaders[index] = i32(_leader(leaders, index))
    return leaders


def _join_along(table: bytes, leaders: vec[i32], step: i64) -> None:
    """Join each cell to the cell whose key is less by `step`, if the table has that cell."""
    beside: i64 = 0
    for index in range(1, key_count(table)):
        wanted = key_at(table, index) - step
        while key_at(table, beside) < wanted:
            beside += 1
        if key_at(table, beside) == wanted:
            _join(leaders, beside, index)


def _leader(leaders: vec[i32], index: i64) -> i64:
    while i64(leaders[index]) != index:
        leaders[index] = leaders[i64(leaders[index])]
        index = i64(leaders[index])
    return index


def _join(leaders: vec[i32], one: i64, other: i64) -> None:
    one, other = _leader(leaders, one), _leader(leaders, other)
    leaders[max(one, other)] = i32(min(one, other))
