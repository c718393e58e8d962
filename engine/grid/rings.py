"""Tables of what can be read from the eight cells around a square, which are called its *ring*.

A ring is a number with a bit for each full cell, in the order of `compass.AROUND`. Each table is
indexed by the ring. `shape` defines gaps. A cube has three rings, which are the three bytes of one
number, in the order of `compass.CUBE_RINGS`.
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

SQUARE_SIDES: Final = 0x55  # the places that share an edge with a square
CUBE_SIDES: Final = 0x111111  # one place for each face of a cube

# The top five bits of this number's 32 shifts are all different (a de Bruijn sequence).
_SEQUENCE: Final = 0x077CB531
_SHIFTS: Final = vec[i64](sorted(range(32), key=lambda shift: _SEQUENCE << shift >> 27 & 31))


def lowest_bit(bits: i64) -> i64:
    """Return the place of the lowest set bit, which must be one of the first 32."""
    return _SHIFTS[(bits & -bits) * _SEQUENCE >> 27 & 31]


def cube_moves(rings: i64) -> i64:
    """Return a bit for each direction in which a cube with these rings has room and support to move.

    Two rings may allow the same slide. It gets only the bit that `CUBE_SIDES` has for its direction.
    """
    allowed = ALLOWED[rings & 255] | ALLOWED[rings >> 8 & 255] << 8 | ALLOWED[rings >> 16] << 16
    twins = allowed & 0x444444
    return allowed ^ twins | (twins << 6 | twins >> 18) & CUBE_SIDES


def are_sides_joined(rings: i64) -> bool:
    """Return whether a cube's neighbours are connected within its rings, so that it is no cut cube."""
    sides = rings & 0x555555  # each neighbour has two bits here
    reached, before = sides & -sides, i64(0)
    while reached != before:
        before = reached
        first, second = reached & CUBE_SIDES, reached & 0x444444
        reached |= (first >> 6 | first << 18) & 0x444444 | (second << 6 | second >> 18) & CUBE_SIDES
        for _place in range(i64(2)):  # round a full corner, and on to the next side
            onward = reached << 1 & 0xFEFEFE | reached >> 7 & 0x010101
            back = reached >> 1 & 0x7F7F7F | reached << 7 & 0x808080
            reached |= (onward | back) & rings
    return reached & sides == sides
