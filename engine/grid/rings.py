"""What the eight cells around a square, its *ring*, say about it.

A ring is a number with a bit for each full cell, in the order of `compass.AROUND`.
"""

from typing import Final

from librt.vecs import vec
from mypy_extensions import i64


def _steps_allowed(ring: int) -> int:
    """A bit for each place of the ring that a square with these surroundings can move to."""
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
    """1 for the square, −1 for each edge to the east and north, and 1 for the block they span."""
    return 1 - (ring & 1) - (ring >> 2 & 1) + (ring & 7 == 7)


ALLOWED: Final = vec[i64]([_steps_allowed(ring) for ring in range(256)])
GAPS: Final = vec[i64]([_gaps(ring) for ring in range(256)])
EULER: Final = vec[i64]([_euler_share(ring) for ring in range(256)])
LOWEST: Final = vec[i64]([(ring & -ring).bit_length() - 1 for ring in range(256)])  # place of a bit
