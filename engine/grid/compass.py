"""Directions on the grid. A direction is a difference of keys, so `cell + direction` is a neighbour.

`SIDES` and `AROUND` list the four and the eight directions anticlockwise, starting at the east. A
*place* is an index in `AROUND`. A *hand* is LEFT or RIGHT.
"""

from typing import Final

from librt.vecs import vec
from mypy_extensions import i64

from slidesq.model.cells import EAST, NORTH, SOUTH, WEST, x_of, y_of

SIDES: Final = vec[i64]([EAST, NORTH, WEST, SOUTH])
AROUND: Final = vec[i64](
    [EAST, EAST + NORTH, NORTH, NORTH + WEST, WEST, WEST + SOUTH, SOUTH, SOUTH + EAST]
)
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
    """Return the king's-move distance between two cells."""
    dx, dy = x_of(one) - x_of(other), y_of(one) - y_of(other)
    return max(max(dx, -dx), max(dy, -dy))


def corners(start: i64, end: i64) -> tuple[i64, i64]:
    """Return the two cells that share an edge with both ends of a convex transition.

    For a slide, return its two ends.
    """
    across = (x_of(end) - x_of(start)) * EAST
    return start + across, end - across


def share_edge(one: i64, other: i64) -> bool:
    offset = one - other
    return offset == EAST or offset == NORTH or offset == WEST or offset == SOUTH
