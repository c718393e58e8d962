"""One lifted square that walks along the others, keeping them at one hand."""

from typing import final

from librt.vecs import append, vec
from mypy_extensions import i64

from slidesq.engine.grid.compass import LEFT, RIGHT, SIDES, turn
from slidesq.engine.grid.shape import Shape


@final
class Walker:
    """It reads the shape and never changes it. Each `step` is a legal move."""

    def __init__(self, shape: Shape) -> None:
        self.shape = shape
        self.cell: i64 = 0
        self.down: i64 = 0  # towards the square that it stands on
        self.hand: i64 = 0
        self.steps: i64 = 0
        self._first_cell: i64 = 0  # where the first step ended
        self._first_down: i64 = 0

    def start(self, cell: i64, down: i64, hand: i64) -> None:
        """Stand on `cell + down`, look away from it, and set off to `hand`, as a Contour does."""
        self.cell, self.down, self.hand = cell, down, hand
        self.steps = 0

    def start_anywhere(self, cell: i64, hand: i64) -> None:
        """Start on any neighbour of `cell`. There is no choice that matters if it has one gap."""
        for side in SIDES:
            if self.shape.is_full(cell + side):
                self.start(cell, side, hand)

    def ahead(self) -> i64:
        return turn(-self.down, self.hand)

    def is_at_pinch(self) -> bool:
        """Whether the boundary goes on through a vertex, where no square can follow it."""
        for _try in range(i64(3)):
            ahead = self.cell + self.ahead()
            if not self.shape.is_full(ahead):
                break
            if not self.shape.is_full(ahead + self.down):
                return True
            self.down = self.ahead()
        return False

    def explore(self) -> bool:
        """The next step, or False once the walker has been all the way round."""
        if not self.step():
            return False
        self.steps += 1
        if self.steps == 1:
            self._first_cell, self._first_down = self.cell, self.down
            return True
        return self.cell != self._first_cell or self.down != self._first_down

    def step(self) -> bool:
        """Make the next slide or convex transition. False if the walker is walled in."""
        for _try in range(i64(4)):
            ahead = self.ahead()
            if self.shape.is_full(self.cell + ahead):
                self.down = ahead
            elif self.shape.is_full(self.cell + ahead + self.down):
                self.cell += ahead
                return True
            else:
                self.cell += ahead + self.down
                self.down = -ahead
                return True
        return False


def walk_to(shape: Shape, start: i64, goal: i64) -> vec[i64]:
    """The shorter way round from the cell of a lifted square to `goal`, or no cells if none."""
    left, right = Walker(shape), Walker(shape)
    left.start_anywhere(start, LEFT)
    right.start_anywhere(start, RIGHT)
    while left.explore() and right.explore():
        if left.cell == goal or right.cell == goal:
            return walk_from(
                shape, start, left.hand if left.cell == goal else right.hand, left.steps
            )
    return vec[i64]()


def walk_from(shape: Shape, start: i64, hand: i64, steps: i64) -> vec[i64]:
    """The cell of a lifted square, and those of its next `steps` moves, up to one round."""
    walker, path = Walker(shape), vec[i64]([start])
    walker.start_anywhere(start, hand)
    while len(path) <= steps and walker.explore():
        path = append(path, walker.cell)
    return path
