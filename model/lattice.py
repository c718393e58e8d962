"""The two grids of the model: squares in the plane, and cubes in space.

A cube's move is a square's move in one of the three coordinate planes through the cube. So the
cells that a move can reach form one *ring* of eight cells around a square, and three rings around a
cube.
"""

from typing import NamedTuple

from slidesq.model.limits import MAX_COORDINATE, MAX_CUBE_COORDINATE

Cell = tuple[int, ...]  # (x, y) for a square, and (x, y, z) for a cube

_RING = ((1, 0), (1, 1), (0, 1), (-1, 1), (-1, 0), (-1, -1), (0, -1), (1, -1))


class Lattice(NamedTuple):
    """The grid of squares or of cubes. `noun` is what messages call one module.

    `rings` lists the offsets of each ring in turn, anticlockwise. An index in this list is a
    *place*. The even places share a side with the centre, and `place ^ 4` is opposite `place`.
    """

    dimension: int
    noun: str
    max_coordinate: int
    rings: tuple[Cell, ...]


SQUARES = Lattice(2, "square", MAX_COORDINATE, _RING)
# The planes are (x, y), (y, z) and (z, x). Each of a cube's six face neighbours lies in two of them:
# it has place 0 or 4 in one ring, and place 2 or 6 in the ring before.
CUBES = Lattice(
    3,
    "cube",
    MAX_CUBE_COORDINATE,
    (
        *((a, b, 0) for a, b in _RING),
        *((0, a, b) for a, b in _RING),
        *((b, 0, a) for a, b in _RING),
    ),
)


def lattice_of(table: bytes) -> Lattice:
    """Return the lattice of a table of keys (see `cells`). An empty table counts as squares."""
    return CUBES if table[7:8] >= b"\x80" else SQUARES


def distance(one: Cell, other: Cell) -> int:
    """Return the fewest moves between two cells, if nothing is in the way and support is everywhere.

    A move changes at most two coordinates, each by 1. In the plane this is the king's distance.

    >>> distance((0, 0), (3, 2)), distance((0, 0, 0), (3, 2, 2))
    (3, 4)
    """
    gaps = [abs(a - b) for a, b in zip(one, other, strict=True)]
    return max(*gaps, (sum(gaps) + 1) // 2)


def shifted(cell: Cell, offset: Cell) -> Cell:
    return tuple(a + b for a, b in zip(cell, offset, strict=True))


def offset_between(start: Cell, end: Cell) -> Cell:
    return tuple(b - a for a, b in zip(start, end, strict=True))
