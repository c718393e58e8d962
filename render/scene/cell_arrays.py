"""Sets of cells as sorted NumPy arrays of keys.

A key packs a cell into one integer, as in `slidesq.model.cells`. The cost of each operation depends on
the number of cells, and never on the area of their bounding box.
"""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from slidesq.model.box import AnyBox, Box, Cuboid
from slidesq.model.cells import ALONG_X, ALONG_Y, ALONG_Z, BIAS, EAST, cube_key
from slidesq.model.lattice import Cell
from slidesq.model.validation import coordinates_of

Integers = NDArray[np.int64]
Keys = Integers

NOTHING: Keys = np.empty(0, np.int64)
CUBE_STEPS = ALONG_X, ALONG_Y, ALONG_Z  # what a step along each axis adds to a cube's key


def keys_of(table: bytes) -> Keys:
    return np.frombuffer(table, "<i8")


def packed(xs: Integers, ys: Integers) -> Keys:
    return (xs + BIAS) * EAST + ys + BIAS


def unpacked(keys: Keys) -> tuple[Integers, Integers]:
    return (keys >> 32) - BIAS, (keys & (EAST - 1)) - BIAS


def cells_of(keys: Keys) -> Iterator[Cell]:
    columns = points_of(keys).T if _are_cubes(keys) else unpacked(keys)
    return zip(*map(np.ndarray.tolist, columns), strict=True)


def distinct(keys: Keys) -> Keys:
    """Sort the keys and remove duplicates."""
    keys = np.sort(keys)
    return keys[np.flatnonzero(np.diff(keys, prepend=-1))]


def among(keys: Keys, others: Keys) -> NDArray[np.bool_]:
    """Return for each key whether it is in the sorted array `others`."""
    if not len(others):
        return np.zeros(len(keys), np.bool_)
    found: NDArray[np.bool_] = others.take(np.searchsorted(others, keys), mode="clip") == keys
    return found


def without(keys: Keys, others: Keys) -> Keys:
    return keys[~among(keys, others)]


def toggled(keys: Keys, changes: Keys) -> Keys:
    """Return the set after each key in `changes` has switched its cell between full and empty."""
    cells, counts = np.unique(changes, return_counts=True)
    odd = cells[counts % 2 == 1]
    return np.sort(np.concatenate([without(keys, odd), without(odd, keys)]), kind="stable")


def box_of(*sets: Keys) -> Box:
    """Return the bounding box of some arrays of keys. They may be unsorted, but not all empty."""
    xs, ys = unpacked(np.concatenate(sets))
    return Box(int(xs.min()), int(ys.min()), int(np.ptp(xs)) + 1, int(np.ptp(ys)) + 1)


def points_of(keys: Keys) -> Integers:
    """Return a row (x, y, z) for each key of a cube."""
    return coordinates_of(keys.astype("<i8").tobytes(), 1).reshape(-1, 3)


def cube_keys(points: Integers) -> Keys:
    """Return the key of the cube in each row (x, y, z)."""
    return np.asarray(points @ np.array(CUBE_STEPS) + int(cube_key(0, 0, 0)))


def cuboid_of(*sets: Keys) -> Cuboid:
    """Return the bounding box of some arrays of cubes' keys, which must not all be empty."""
    points = points_of(np.concatenate(sets))
    return Cuboid(*points.min(axis=0).tolist(), *(np.ptp(points, axis=0) + 1).tolist())


def bounds_of(*sets: Keys) -> AnyBox:
    """Return the bounding box of some arrays of keys, of squares or of cubes."""
    return cuboid_of(*sets) if _are_cubes(np.concatenate(sets)) else box_of(*sets)


def _are_cubes(keys: Keys) -> bool:
    return bool(len(keys) and keys[0] < 0)


def inside(keys: Keys, box: AnyBox) -> Keys:
    if isinstance(box, Cuboid):
        offsets = points_of(keys) - np.array(box.origin)
        return keys[np.flatnonzero(((offsets >= 0) & (offsets < box.size)).all(axis=1))]
    xs, ys = unpacked(keys)
    return keys[
        (xs >= box.x) & (xs < box.x + box.width) & (ys >= box.y) & (ys < box.y + box.height)
    ]


def tiles(keys: Keys, box: AnyBox, block: int = 1) -> Keys:
    """Return the tiles of `block` × `block` cells that contain a key, counted from the box's top left."""
    xs, ys = unpacked(inside(keys, box))
    return distinct(packed((xs - box.x) // block, (box.y + box.height - 1 - ys) // block))


def unit_rectangles(keys: Keys) -> Integers:
    """Return a row (x, y, 1, 1) for each cell."""
    return np.column_stack([*unpacked(keys), np.ones((len(keys), 2), np.int64)])


def rectangles(keys: Keys) -> Integers:
    """Partition a set of cells into rectangles, and return them as rows (x, y, width, height).

    Each vertical run of cells is merged with the equal runs beside it.

    >>> rectangles(packed(np.array([0, 0, 1, 1, 2]), np.array([0, 1, 0, 1, 0]))).tolist()
    [[2, 0, 1, 1], [0, 0, 2, 2]]
    """
    starts = np.flatnonzero(np.diff(keys, prepend=-1) != 1)
    xs, ys = unpacked(keys[starts])
    runs = np.column_stack([xs, ys, np.diff(starts, append=len(keys))])
    runs = runs[np.lexsort((xs, runs[:, 2], ys))]
    firsts = np.flatnonzero((np.diff(runs, axis=0, prepend=0) != (1, 0, 0)).any(axis=1))
    return np.column_stack([runs[firsts, :2], np.diff(firsts, append=len(runs)), runs[firsts, 2]])


def covered(rows: Integers) -> Keys:
    """Return the cells of the rectangles, which are rows (x, y, width, height)."""
    areas = rows[:, 2] * rows[:, 3]
    along = np.arange(areas.sum()) - np.repeat(np.cumsum(areas) - areas, areas)
    xs, ys, heights = (np.repeat(rows[:, column], areas) for column in (0, 1, 3))
    return distinct(packed(xs + along // heights, ys + along % heights))
