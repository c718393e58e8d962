"""The moves that the gadgets are designed for, at any position in an instance."""

from collections.abc import Collection, Iterable, Iterator
from itertools import pairwise

from slidesq.model.lattice import Cell
from slidesq.model.moves import Move
from slidesq.reduction.gadgets import Gadgets


def lane(gadgets: Gadgets, column: int, k: int, side: int) -> list[Cell]:
    """Return the traveller's path along one side of a variable whose k periods start at `column`.

    The path climbs the eastern stairs, runs under the tips of the prongs, and descends the western
    stairs.
    """
    east = column + k * gadgets.period.width + gadgets.east_end.mark("x")[0]
    west, height = column + gadgets.west_end.mark("o")[0], gadgets.period.mark("T")[1] - 1
    return [(x, side * min(height, east - x, x - west)) for x in range(east, west - 1, -1)]


def relayed(path: list[Cell], squares: Collection[Cell]) -> Iterator[Move]:
    """Yield the moves that take a square along `path`, passing by relay any `squares` that lie on it."""
    held: list[Move] = []
    for here, ahead in pairwise(path):
        held.append((*here, *ahead))
        if ahead not in squares:
            yield from reversed(held)
            held = []


def under_tip(gadgets: Gadgets, column: int, side: int) -> Cell:
    """Return the cell under the prong's tip, for the period at `column`.

    The traveller waits in this cell while the prong's clause is finished.
    """
    x, y = gadgets.period.mark("T")
    return column + x, side * (y - 1)


def service(gadgets: Gadgets, wire: int, handle: int, side: int) -> list[Move]:
    """Return the six moves that finish a clause.

    Two moves join the wire in the period at column `wire` to its tine. Two moves shift the corner in
    the period at column `handle`. The last two moves undo the first two.
    """

    def placed(start: Cell, end: Cell, column: int) -> Move:
        return column + start[0], side * start[1], column + end[0], side * end[1]

    a, b = gadgets.period.mark("A"), gadgets.wire.mark("B")
    opening = [placed(a, gadgets.wire.mark("a"), wire), placed(b, gadgets.wire.mark("b"), wire)]
    c, x, o = (gadgets.handle.mark(sign) for sign in "Cxo")
    return [*opening, placed(c, o, handle), placed(x, c, handle), *undone(opening)]


def undone(moves: Iterable[Move]) -> tuple[Move, ...]:
    """Return the moves that undo `moves`."""
    return tuple((x2, y2, x1, y1) for x1, y1, x2, y2 in moves)[::-1]
