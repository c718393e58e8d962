"""Bring shapes that do not overlap together: the farthest square walks to the front, over and over."""

from mypy_extensions import i64

from slidesq.engine.grid.compass import distance
from slidesq.engine.grid.containers import Heap, Stack
from slidesq.engine.grid.shape import Shape
from slidesq.engine.grid.walker import walk_to
from slidesq.engine.planners.direct.sides import Side
from slidesq.model.cells import EAST, NORTH, x_of, y_of
from slidesq.model.progress import report


def approach(side: Side, other: Shape) -> None:
    """Grow a staircase until it enters the other shape, or no square can get to its end."""
    shape = side.shape
    goal = _nearest(other, shape.squares()[0])
    goal = _nearest(other, _nearest(shape, goal))
    tip = _nearest(shape, goal)
    farthest = Heap()
    for square in shape.squares():
        if other.is_full(square):
            return
        farthest.push(-distance(square, goal), square)
    while not other.is_full(tip):
        report("approaching; moves", int(side.count()))
        dx, dy = x_of(goal) - x_of(tip), y_of(goal) - y_of(tip)
        if max(dx, -dx) >= max(dy, -dy):
            ahead = tip + EAST if dx > 0 else tip - EAST
        else:
            ahead = tip + NORTH if dy > 0 else tip - NORTH
        if not shape.is_full(ahead):
            if not _bring_one(side, farthest, tip, ahead, goal):
                return
            farthest.push(-distance(ahead, goal), ahead)
        tip = ahead


def _bring_one(side: Side, farthest: Heap, tip: i64, cell: i64, goal: i64) -> bool:
    shape, passed = side.shape, Stack()
    has_come = False
    while not (has_come or farthest.is_empty()):
        square = farthest.pop()
        if square != tip and shape.gap_count(square) > 0 and shape.is_stable(square):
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


def _nearest(shape: Shape, cell: i64) -> i64:
    squares = shape.squares()
    best = squares[0]
    for square in squares:
        if distance(square, cell) < distance(best, cell):
            best = square
    return best
