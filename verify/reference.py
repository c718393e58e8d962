"""The rules of the model, in the plainest code that runs. This module is the specification.

It serves squares and cubes alike: a cell has two or three coordinates, and a cube is called a square
here. Every move takes a flood fill over the whole configuration, so the time is squares × moves.
"""

from collections.abc import Container, Iterable, Sequence
from functools import lru_cache

from slidesq.model.box import AnyBox, is_within
from slidesq.model.lattice import Cell, offset_between, shifted
from slidesq.model.moves import Move, ends_of
from slidesq.verify.verdict import Fault


def replay(
    source: Iterable[Cell], moves: Iterable[Move], fixed: Container[Cell] = ()
) -> tuple[Fault | None, set[Cell]]:
    """Return the first illegal move, or None, and the squares after the legal moves before it."""
    squares = set(source)
    for index, (a, b) in enumerate(map(ends_of, moves)):
        if reason := why_illegal(squares, a, b, fixed):
            return Fault(reason, index), squares
        squares = squares - {a} | {b}
    return None, squares


def why_illegal(squares: set[Cell], a: Cell, b: Cell, fixed: Container[Cell] = ()) -> str | None:
    """Return the reason word of the first rule that a move from `a` to `b` breaks, or None."""
    if reason := why_impossible(squares, a, b, fixed):
        return reason
    return None if is_connected(squares - {a}) else "disconnects"


def why_impossible(squares: set[Cell], a: Cell, b: Cell, fixed: Container[Cell] = ()) -> str | None:
    """Return the first broken rule, or None. Check every rule of a move except connectivity."""
    step = offset_between(a, b)
    if a not in squares:
        return "no-square"
    if a in fixed:
        return "fixed-square"
    if max(map(abs, step)) != 1 or sum(map(abs, step)) > 2:  # a move changes one or two coordinates
        return "not-a-move"
    if b in squares:
        return "occupied"
    if b in neighbours(a):  # a slide: on one side, the cells beside a and beside b are full
        rows = ({beside, shifted(beside, step)} for beside in neighbours(a))
        if not any(a not in row and row <= squares for row in rows):
            return "unsupported-slide"
    else:  # a convex transition: exactly one of the two cells beside both is full
        beside_both = neighbours(a) & neighbours(b) & squares
        if len(beside_both) == 0:
            return "no-pivot"
        if len(beside_both) == 2:
            return "blocked-corner"
    return None


@lru_cache(1 << 14)
def neighbours(cell: Cell) -> frozenset[Cell]:
    """Return the cells that differ from this cell by 1 in one coordinate."""
    return frozenset(
        (*cell[:axis], at + step, *cell[axis + 1 :])
        for axis, at in enumerate(cell)
        for step in (-1, 1)
    )


def is_connected(squares: set[Cell]) -> bool:
    unreached = set(squares)
    frontier = [unreached.pop()]
    while frontier:
        reached = neighbours(frontier.pop()) & unreached
        unreached -= reached
        frontier += reached
    return not unreached


def first_out_of_place(steps: Iterable[Sequence[Move]], boxes: Sequence[AnyBox]) -> int | None:
    """Return the index of the first move that is not in place, or None.

    Such a move takes a second square outside the boxes, or takes a square beyond the ring of cells
    around them. A square that returns to the boxes counts as outside until its step is over.
    """

    def within(cell: Cell, margin: int = 0) -> bool:
        return any(is_within(cell, box, margin) for box in boxes)

    outside, index = 0, 0
    for step in steps:
        for a, b in map(ends_of, step):
            outside += within(a) and not within(b)
            if outside > 1 or not within(b, 1):
                return index
            index += 1
        outside -= sum(within(b) and not within(a) for a, b in map(ends_of, step))
    return None
