"""Directions on the grid. A direction is a difference of keys, so `cell + direction` is a neighbour.

`SIDES` and `AROUND` list the four and the eight directions anticlockwise, starting at the east. A
*place* is an index in `AROUND`. A *hand* is LEFT or RIGHT. For cubes, `CUBE_RINGS` takes the place
of `AROUND`, with 24 places in three planes.
"""

from typing import Final

from librt.vecs import vec
from mypy_extensions import i64

from slidesq.model.cells import (
    ALONG_X,
    ALONG_Y,
    EAST,
    NORTH,
    SOUTH,
    WEST,
    cube_x,
    cube_y,
    cube_z,
    key_offset,
    moves_across,
    x_of,
    y_of,
)
from slidesq.model.lattice import CUBES

SIDES: Final = vec[i64]([EAST, NORTH, WEST, SOUTH])
AROUND: Final = vec[i64](
    [EAST, EAST + NORTH, NORTH, NORTH + WEST, WEST, WEST + SOUTH, SOUTH, SOUTH + EAST]
)
CUBE_RINGS: Final = vec[i64]([key_offset(offset) for offset in CUBES.rings])
LEFT: Final = 1
RIGHT: Final = -1


def place_of(direction: i64) -> i64:
    """Return the index in `AROUND` of one of the eight directions."""
    code = direction + EAST + NORTH
    # The constant is a table with one hexadecimal digit for each direction.
    return 0x107_0206_0345 >> (16 * (code >> 32) + 4 * (code & 3)) & 7


def turn(direction: i64, hand: i64) -> i64:
    """Return the direction after a quarter turn to the LEFT or the RIGHT."""
    dx = (direction + (EAST >> 1)) >> 32
    dy = direction - dx * EAST
    return hand * (dx - dy * EAST)


def distance(one: i64, other: i64) -> i64:
    """Return `lattice.distance` for two squares or two cubes."""
    if one < 0:
        dx, dy = cube_x(one) - cube_x(other), cube_y(one) - cube_y(other)
        return moves_across(dx, dy, cube_z(one) - cube_z(other))
    dx, dy = x_of(one) - x_of(other), y_of(one) - y_of(other)
    return max(max(dx, -dx), max(dy, -dy))


def corners(start: i64, end: i64) -> tuple[i64, i64]:
    """Return the two cells that share a side with both ends of a convex transition.

    For a slide, return its two ends.
    """
    if start > 0:
        across = (x_of(end) - x_of(start)) * EAST
    elif cube_x(start) != cube_x(end):
        across = (cube_x(end) - cube_x(start)) * ALONG_X
    else:
        across = (cube_y(end) - cube_y(start)) * ALONG_Y
    return start + across, end - across


def share_edge(one: i64, other: i64) -> bool:
    offset = one - other
    return offset == EAST or offset == NORTH or offset == WEST or offset == SOUTH
