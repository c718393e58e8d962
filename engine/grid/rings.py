"""Tables of what can be read from the eight cells around a square, which are called its *ring*.

A ring is a number with a bit for each full cell, in the order of `compass.AROUND`. Each table is
indexed by the ring. `shape` defines gaps.
"""

from typing import Final

from librt.vecs import vec
from mypy_extensions import i64


def _moves_allowed(ring: int) -> int:
    """Return a bit for each direction in which a square with this ring has room and support to move."""
    full = [bool(ring >> place % 8 & 1) for place in range(10)]
    allowed = 0
    for place in range(8):
        if place % 2:
            is_supported = full[place - 1] != full[place + 1]
        else:
            before = full[(place - 1) % 8] and full[(place - 2) % 8]
            is_supported = before or (full[place + 1] and full[place + 2])
        allowed |= int(is_supported and not full[place]) << place
    return allowed


def _gaps(ring: int) -> int:
    wrapped = ring | ring << 8
    return sum(wrapped >> place & 1 and wrapped >> place & 7 != 7 for place in range(0, 8, 2))


def _euler_share(ring: int) -> int:
    """Return the square's share of the Euler characteristic, which is 1 minus the number of holes.

    Count 1 for the square, −1 for an edge to the east, −1 for an edge to the north, and 1 for a full 2
    × 2 block to the north-east.
    """
    return 1 - (ring & 1) - (ring >> 2 & 1) + (ring & 7 == 7)


ALLOWED: Final = vec[i64]([_moves_allowed(ring) for ring in range(256)])
GAPS: Final = vec[i64]([_gaps(ring) for ring in range(256)])
EULER: Final = vec[i64]([_euler_share(ring) for ring in range(256)])
LOWEST: Final = vec[i64]([(ring & -ring).bit_length() - 1 for ring in range(256)])  # lowest set bit
