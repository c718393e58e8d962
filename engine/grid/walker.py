"""The walk of one lifted square along the boundary of the other squares."""

from typing import final

from librt.vecs import append, vec
from mypy_extensions import i64

from slidesq.engine.grid.compass import LEFT, RIGHT, SIDES, turn
from slidesq.engine.grid.shape import Shape


@final
class Walker:
    """A square that walks along a shape without changing it. Each call of `step` is a legal move."""

    def __init__(self, shape: Shape) -> None:
        self.shape = shape
        self.cell: i64 = 0
        self.down: i64 = 0  # the direction to the square that supports the walker
        self.hand: i64 = 0
        self.steps: i64 = 0  # the moves that `explore` has made
        self._first_cell: i64 = 0  # where the first move ended
        self._first_down: i64 = 0

    def start(self, cell: i64, down: i64, hand: i64) -> None:
        """Start at `cell`, supported by `cell + down`. Seen from that square, walk towards `hand`."""
        self.cell, self.down, self.hand = cell, down, hand
        self.steps = 0

    def start_anywhere(self, cell: i64, hand: i64) -> None:
        """Start at `cell`, supported by any full neighbour, and walk towards `hand` (LEFT or RIGHT).

        If the empty cells around `cell` are consecutive, every neighbour gives the same walk.
        """
        for side in SIDES:
            if self.shape.is_full(cell + side):
                self.start(cell, side, hand)

    def ahead(self) -> i64:
        return turn(-self.down, self.hand)

    def is_at_pinch(self) -> bool:
        """Return whether the square ahead and the supporting square touch only at a vertex.

        The boundary continues through such a vertex, but a walker cannot follow it. At an ordinary
        concave corner, this method turns the walker as `step` would.
        """
        for _try in range(i64(3)):
            ahead = self.cell + self.ahead()
            if not self.shape.is_full(ahead):
                break
            if not self.shape.is_full(ahead + self.down):
                return True
            self.down = self.ahead()
        return False

    def explore(self) -> bool:
        """Make the next move. Return False if the walker is walled in, or has been all the way round."""
        if not self.step():
            return False
        self.steps += 1
        if self.steps == 1:
            self._first_cell, self._first_down = self.cell, self.down
            return True
        return self.cell != self._first_cell or self.down != self._first_down

    def step(self) -> bool:
        """Make the next slide or convex transition. Return False if the walker is walled in."""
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
    """Return the cells of the shorter walk from a lifted square's cell to `goal`, or none if it fails."""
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
    """Return the cells that a square visits as it walks from `start` along the boundary of `shape`.

    The square must already be removed from `shape`, and `hand` is LEFT or RIGHT. The list begins
    with `start`. It ends after `steps` moves, after one circuit, or when the square cannot move.
    """
    walker, path = Walker(shape), vec[i64]([start])
    walker.start_anywhere(start, hand)
    while len(path) <= steps and walker.explore():
        path = append(path, walker.cell)
    return path
