"""The paper's transformation between xy-monotone configurations, extended to different origins.

The *potential* of a cell is x + y. The squares that are not in the second shape leave in order of
falling potential. The empty cells of the second shape are filled in order of rising potential. Each
square walks along the boundary.

Two different origins are joined by a *bridge*, which runs east from the western origin, and then north
or south. The cells of the bridge are filled first and emptied last, both times from the western origin
on, so that the squares cross like a snake. At any time, the shape consists of a staircase at each
origin and a part of the bridge. Such a shape is connected and has no hole and no pinch, so every walk
arrives.
"""

from collections.abc import Iterator
from itertools import chain

from slidesq.engine.grid.shape import Shape
from slidesq.engine.grid.walker import walk_to
from slidesq.engine.planners.journal import Journal
from slidesq.model.cells import EAST, NORTH, SOUTH, difference, key_of, keys_in, x_of, y_of
from slidesq.model.configuration import Configuration
from slidesq.model.errors import InternalError


def transform(first: Configuration, second: Configuration, journal: Journal) -> None:
    """Record the moves from `first` to `second`. The second origin must not lie west of the first."""
    shape = Shape(first.table)
    surplus = _by_potential(difference(first.table, second.table), first, second)
    missing = _by_potential(difference(second.table, first.table), first, second)
    sources = chain(reversed(surplus), _bridge(first, second, second))
    goals = chain(_bridge(first, second, first), iter(missing))
    for square, goal in zip(sources, goals, strict=True):
        shape.lift(square)
        path = walk_to(shape, square, goal)
        if len(path) == 0:
            raise InternalError("a square cannot walk from one staircase to the other")
        journal.record_walk(path)
        shape.place(goal)


def _by_potential(table: bytes, first: Configuration, second: Configuration) -> list[int]:
    """Return the table's cells that are not on the bridge, by rising potential and then top down."""
    (x1, y1), (x2, y2) = first.box[:2], second.box[:2]
    order: list[tuple[int, int]] = []
    for cell in keys_in(table):
        x, y = int(x_of(cell)), int(y_of(cell))
        if not ((y == y1 and x1 <= x <= x2) or (x == x2 and min(y1, y2) <= y <= max(y1, y2))):
            order.append((x + y, cell))
    return [cell for _, cell in sorted(order)]


def _bridge(first: Configuration, second: Configuration, but: Configuration) -> Iterator[int]:
    """Yield the cells of the bridge in order, except the cells of the shape `but`."""
    cell, end = int(key_of(first.box.x, first.box.y)), int(key_of(second.box.x, second.box.y))
    skipped = set(keys_in(but.table))
    while True:
        if cell not in skipped:
            yield cell
        if cell == end:
            return
        cell += EAST if x_of(cell) < x_of(end) else NORTH if cell < end else SOUTH
