"""The approach, which brings together two shapes that do not overlap.

Again and again, the farthest square walks to the front of a growing staircase. All later squares must
cross this bridge, so it joins the two squares that are nearest to the midpoint of the centres of mass.
"""

import math

from mypy_extensions import i64

from slidesq.engine.grid.compass import distance
from slidesq.engine.grid.containers import Heap, Stack
from slidesq.engine.grid.shape import Shape
from slidesq.engine.grid.walker import walk_to
from slidesq.engine.planners.direct.sides import Side
from slidesq.model.cells import EAST, NORTH, coordinate_sums, key_of, x_of, y_of
from slidesq.model.progress import report
from slidesq.model.stopping import checkpoint


def approach(side: Side, other: Shape) -> None:
    """Extend a staircase from `side` until it enters `other`, or no square can reach its front.

    Do nothing if the shapes already overlap.
    """
    shape = side.shape
    one, another = _centre(shape), _centre(other)
    middle = key_of((x_of(one) + x_of(another)) // 2, (y_of(one) + y_of(another)) // 2)
    start = tip = _nearest(shape, middle)
    goal = _nearest(other, middle)
    farthest = Heap()
    for square in shape.squares():
        if other.is_full(square):
            return
        farthest.push(-distance(square, goal), square)
    while not other.is_full(tip):
        report("approaching; moves", int(side.count()))
        checkpoint()
        dx, dy = x_of(goal) - x_of(tip), y_of(goal) - y_of(tip)
        wide, high = x_of(goal) - x_of(start), y_of(goal) - y_of(start)
        if dx != 0 and max(dx * high, -dx * high) >= max(dy * wide, -dy * wide):
            ahead = tip + EAST if dx > 0 else tip - EAST
        else:
            ahead = tip + NORTH if dy > 0 else tip - NORTH
        if not shape.is_full(ahead):
            if not _bring_one(side, farthest, tip, ahead, goal):
                return
            farthest.push(-distance(ahead, goal), ahead)
        tip = ahead


def _bring_one(side: Side, farthest: Heap, tip: i64, cell: i64, goal: i64) -> bool:
    """Walk a square to `cell`, choosing the farthest that can get there. Return whether one could."""
    shape, passed = side.shape, Stack()
    has_come = False
    while not (has_come or farthest.is_empty()):
        square = farthest.pop()
        if square != tip and shape.gap_count(square) > 0 and shape.can_lift(square):
            shape.lift(square)
            path = walk_to(shape, square, cell)
            shape.place(square)
            has_come = len(path) > 0
            if has_come:
                side.walk(path)
        if not has_come:
            passed.push(square)
    for square in passed.copy():
        farthest.push(-distance(square, goal), square)
    return has_come


def _centre(shape: Shape) -> i64:
    xs, ys = coordinate_sums(shape.table())
    return key_of(i64(xs) // shape.size, i64(ys) // shape.size)


def _nearest(shape: Shape, cell: i64) -> i64:
    best, least = i64(0), math.inf
    for square in shape.squares():
        dx, dy = float(x_of(square) - x_of(cell)), float(y_of(square) - y_of(cell))
        if dx * dx + dy * dy < least:
            best, least = square, dx * dx + dy * dy
    return best
