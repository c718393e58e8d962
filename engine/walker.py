"""One lifted square that walks along the others, keeping them at one hand."""

from typing import final

from mypy_extensions import i64

from slidesq.engine.compass import SIDES, turn
from slidesq.engine.shape import Shape


@final
class Walker:
    """It reads the shape and never changes it. Each `step` is a legal move."""

    def __init__(self, shape: Shape) -> None:
        self.shape = shape
        self.cell: i64 = 0
        self.down: i64 = 0  # towards the square that it stands on
        self.hand: i64 = 0

    def start(self, cell: i64, down: i64, hand: i64) -> None:
        """Stand on `cell + down`, look away from it, and set off to `hand`, as a Contour does."""
        self.cell, self.down, self.hand = cell, down, hand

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
