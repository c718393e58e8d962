"""Directions. A direction is the difference of two keys, so `cell + direction` is a step."""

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


def place_of(step: i64) -> i64:
    """Where in `AROUND` a king's step stands."""
    code = step + EAST + NORTH
    return 0x107_0206_0345 >> (16 * (code >> 32) + 4 * (code & 3)) & 7


def turn(direction: i64, hand: i64) -> i64:
    """The direction a quarter turn to the LEFT or RIGHT."""
    dx = (direction + (EAST >> 1)) >> 32
    dy = direction - dx * EAST
    return hand * (dx - dy * EAST)


def distance(one: i64, other: i64) -> i64:
    """The king's-move distance of two cells."""
    dx, dy = x_of(one) - x_of(other), y_of(one) - y_of(other)
    return max(max(dx, -dx), max(dy, -dy))


def corners(start: i64, end: i64) -> tuple[i64, i64]:
    """The two cells beside both ends of a convex transition. For a slide, they are its ends."""
    across = (x_of(end) - x_of(start)) * EAST
    return start + across, end - across


def share_edge(one: i64, other: i64) -> bool:
    step = one - other
    return step == EAST or step == NORTH or step == WEST or step == SOUTH
