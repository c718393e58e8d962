"""The rules of the model, in the plainest code that runs. This module is the specification.

It runs a flood fill over the whole configuration for every move, so its time is squares × moves.
"""

from collections.abc import Container, Iterable, Sequence

from slidesq.model.configuration import Box, Cell
from slidesq.model.moves import Move
from slidesq.verify.verdict import Fault


def replay(
    source: Iterable[Cell], moves: Iterable[Move], fixed: Container[Cell] = ()
) -> tuple[Fault | None, set[Cell]]:
    """Return the first illegal move, or None, and the squares after the legal moves before it."""
    squares = set(source)
    for index, (x1, y1, x2, y2) in enumerate(moves):
        if reason := why_illegal(squares, (x1, y1), (x2, y2), fixed):
            return Fault(reason, index), squares
        squares = squares - {(x1, y1)} | {(x2, y2)}
    return None, squares


def why_illegal(squares: set[Cell], a: Cell, b: Cell, fixed: Container[Cell] = ()) -> str | None:
    """Return the reason word of the first rule that a move from `a` to `b` breaks, or None."""
    if reason := why_impossible(squares, a, b, fixed):
        return reason
    return None if is_connected(squares - {a}) else "disconnects"


def why_impossible(squares: set[Cell], a: Cell, b: Cell, fixed: Container[Cell] = ()) -> str | None:
    """Return the first broken rule, or None. Check every rule of a move except connectivity."""
    (ax, ay), (bx, by) = a, b
    dx, dy = bx - ax, by - ay
    if a not in squares:
        return "no-square"
    if a in fixed:
        return "fixed-square"
    if max(abs(dx), abs(dy)) != 1:
        return "not-a-move"
    if b in squares:
        return "occupied"
    if dx == 0 or dy == 0:  # a slide: on one side, the cells beside a and beside b are full
        sides = [(dy, dx), (-dy, -dx)]
        if not any({(ax + x, ay + y), (bx + x, by + y)} <= squares for x, y in sides):
            return "unsupported-slide"
    else:  # a convex transition: exactly one of the two cells beside both is full
        beside_both = {(ax, by), (bx, ay)} & squares
        if len(beside_both) == 0:
            return "no-pivot"
        if len(beside_both) == 2:
            return "blocked-corner"
    return None


def is_connected(squares: set[Cell]) -> bool:
    unreached = set(squares)
    frontier = [unreached.pop()]
    while frontier:
        x, y = frontier.pop()
        neighbours = {(x + 1, y), (x - 1, y), (x, y + 1), (x, y - 1)} & unreached
        unreached -= neighbours
        frontier += neighbours
    return not unreached


def first_out_of_place(steps: Iterable[Sequence[Move]], boxes: tuple[Box, Box]) -> int | None:
    """Return the index of the first move that is not in place, or None.

    Such a move takes a second square outside the boxes, or takes a square beyond the ring of cells
    around them. A square that returns to the boxes counts as outside until its step is over.
    """

    def within(x: int, y: int, ring: int) -> bool:
        return any(
            -ring <= x - box.x < box.width + ring and -ring <= y - box.y < box.height + ring
            for box in boxes
        )

    outside, index = 0, 0
    for step in steps:
        for x1, y1, x2, y2 in step:
            outside += within(x1, y1, 0) and not within(x2, y2, 0)
            if outside > 1 or not within(x2, y2, 1):
                return index
            index += 1
        outside -= sum(within(x2, y2, 0) and not within(x1, y1, 0) for x1, y1, x2, y2 in step)
    return None
