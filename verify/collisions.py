"""Find the first collision in a parallel step, by cases. The answers are those of `steps_reference`.

A moving square stays within the cells of its move: the start, the end, and for a convex transition the
*middle* cell between them. So two squares can collide only in a cell that both moves use. A sliding
square overlaps both of its cells all the time. A convex transition has two straight *legs*, and is twice
as fast: it has left its start at half time, and only then enters its end. Going through the cases shows
that two moves can share a cell without a collision in only these ways:

- One move ends where the other starts. Either both are convex, or the first enters the cell in the
  direction in which the second leaves it.
- One move has its middle where the other starts. Both are convex, and their first legs have the same
  direction.
- One move ends in the other's middle. Both are convex, and their last legs have the same direction.

The same list holds for cubes, even if the two moves lie in different planes. While a cube overlaps a
cell, it is displaced from that cell along one axis only, by less than 1. Two cubes that overlap the
same cell therefore overlap each other, unless they are displaced to opposite sides by at least 1 in
total. So all that matters is when each cube overlaps the cell, and whether two legs have the same
direction. A third axis adds no new case to that.

The tests compare these cases with the reference for every possible pair of moves, in both dimensions.
"""

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from slidesq.model.cells import key_at
from slidesq.verify.board import NOBODY, Board

SLIDE: Final = 0  # the middle cell of a slide, which has none


def mark_of(at: i64) -> i64:
    """Return the board's mark for the start of a step's move `at`. The function is its own inverse."""
    return NOBODY - 1 - at


@final
class Collisions:
    """A finder of collisions, for steps of at most `most` moves.

    Before calling `find`, the caller marks the start of each move on the board, and fills in `middles`.
    Within a step, moves are numbered from 0.
    """

    def __init__(self, board: Board, moves: bytes, most: i64) -> None:
        self.board, self.moves = board, moves
        self.middles = vec[i64]([SLIDE] * most)
        self.first = self.later = self.earlier = i64(0)
        self._ring = vec[i64]([NOBODY] * 8)

    def find(self, first: i64, count: i64) -> bool:
        """Return whether any two of the `count` moves from the index `first` on collide.

        If so, `later` and `earlier` name the pair: the least `later`, and for that move the least
        `earlier`.
        """
        self.first, self.later = first, count
        for at in range(count):
            self._look_around(self._end(at), at)
            if self.middles[at] != SLIDE:
                self._look_around(self.middles[at], at)
        return self.later < count

    def _look_around(self, cell: i64, at: i64) -> None:
        """Compare move `at` with every move that may use the cell, by starting on it or in a ring."""
        self._compare(at, mark_of(self.board.square_at(cell)))
        if cell > 0:
            self.board.read_ring(cell, self._ring)
            self._compare_with_ring(at)
        else:
            for first in range(0, i64(24), 8):
                self.board.read_cube_ring(cell, first, self._ring)
                self._compare_with_ring(at)

    def _compare_with_ring(self, at: i64) -> None:
        for mark in self._ring:
            if mark < NOBODY:
                self._compare(at, mark_of(mark))

    def _compare(self, at: i64, other: i64) -> None:
        if other >= 0 and other != at and self._runs_into(at, other):
            later, earlier = max(at, other), min(at, other)
            if later < self.later or (later == self.later and earlier < self.earlier):
                self.later, self.earlier = later, earlier

    def _runs_into(self, one: i64, other: i64) -> bool:
        """Return whether two moves collide in the middle cell or the end cell of the move `one`."""
        start, middle, end = self._start(one), self.middles[one], self._end(one)
        their_start, their_middle, their_end = (
            self._start(other),
            self.middles[other],
            self._end(other),
        )
        are_convex = middle != SLIDE and their_middle != SLIDE
        last_leg = end - (start if middle == SLIDE else middle)
        their_first_leg = (their_end if their_middle == SLIDE else their_middle) - their_start
        return (
            end == their_end
            or (are_convex and middle == their_middle)
            or (end == their_start and not (are_convex or last_leg == their_first_leg))
            or (middle == their_start and not (are_convex and middle - start == their_first_leg))
            or (end == their_middle and not (are_convex and last_leg == their_end - their_middle))
        )

    def _start(self, at: i64) -> i64:
        return key_at(self.moves, 2 * (self.first + at))

    def _end(self, at: i64) -> i64:
        return key_at(self.moves, 2 * (self.first + at) + 1)
