"""The moves that the gadgets are drawn for, wherever they stand."""

from collections.abc import Collection, Iterable, Iterator
from itertools import pairwise

from slidesq.model.configuration import Cell
from slidesq.model.moves import Move
from slidesq.reduction.gadgets import Gadgets


def lane(gadgets: Gadgets, column: int, k: int, side: int) -> list[Cell]:
    """Up the eastern stairs, along the row under the prongs' tips, and down the western stairs.

    The variable's k periods start at `column`.
    """
    east = column + k * gadgets.period.width + gadgets.east_end.mark("x")[0]
    west, height = column + gadgets.west_end.mark("o")[0], gadgets.period.mark("T")[1] - 1
    return [(x, side * min(height, east - x, x - west)) for x in range(east, west - 1, -1)]


def relayed(path: list[Cell], squares: Collection[Cell]) -> Iterator[Move]:
    """A move for each step of the path. Squares that stand on it step ahead to make room."""
    held: list[Move] = []
    for here, ahead in pairwise(path):
        held.append((*here, *ahead))
        if ahead not in squares:
            yield from reversed(held)
            held = []


def under_tip(gadgets: Gadgets, column: int, side: int) -> Cell:
    """Where the traveller waits while the prong of the period at `column` serves its clause."""
    x, y = gadgets.period.mark("T")
    return column + x, side * (y - 1)


def service(gadgets: Gadgets, wire: int, handle: int, side: int) -> list[Move]:
    """Open the clause in the period at column `wire`, turn its corner in that at `handle`, and undo."""

    def placed(start: Cell, end: Cell, column: int) -> Move:
        return column + start[0], side * start[1], column + end[0], side * end[1]

    a, b = gadgets.period.mark("A"), gadgets.wire.mark("B")
    opening = [placed(a, gadgets.wire.mark("a"), wire), placed(b, gadgets.wire.mark("b"), wire)]
    c, x, o = (gadgets.handle.mark(sign) for sign in "Cxo")
    return [*opening, placed(c, o, handle), placed(x, c, handle), *undone(opening)]


def undone(moves: Iterable[Move]) -> tuple[Move, ...]:
    return tuple((x2, y2, x1, y1) for x1, y1, x2, y2 in moves)[::-1]
