"""The first collision in a parallel step. It gives the answers of `steps_reference`, without a clock.

A square stays within the cells of its move: its start, its end, and for a convex transition the
*middle* between them. So two squares can only collide in a cell that both use. A slide is in both its
cells all the time. A convex transition is twice as fast: it has left its start at half time, and only
then enters its end. Going through the cases, two moves may share a cell in just these ways:

- one ends where the other starts, and both are convex, or the first enters as the second leaves;
- one has its middle where the other starts, both are convex, and their first legs are alike;
- one ends in the other's middle, both are convex, and their last legs are alike.

The tests compare this with the reference for every two moves that there are.
"""

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from slidesq.model.cells import key_at
from slidesq.verify.board import NOBODY, Board

SLIDE: Final = 0  # as the middle of a move


def mark_of(at: i64) -> i64:
    """On the board, the start of the step's move `at` shows this. It is its own inverse."""
    return NOBODY - 1 - at


@final
class Collisions:
    """The step starts with the move `first`, and has the `middles` that its caller fills in."""

    def __init__(self, board: Board, moves: bytes, most: i64) -> None:
        self.board, self.moves = board, moves
        self.middles = vec[i64]([SLIDE] * most)
        self.first = self.later = self.earlier = i64(0)
        self._ring = vec[i64]([NOBODY] * 8)

    def find(self, first: i64, count: i64) -> bool:
        """Say whether there is one. Of all, it is that with the least `later`, and then `earlier`."""
        self.first, self.later = first, count
        for at in range(count):
            self._look_around(self._end(at), at)
            if self.middles[at] != SLIDE:
                self._look_around(self.middles[at], at)
        return self.later < count

    def _look_around(self, cell: i64, at: i64) -> None:
        """Any other move that uses the cell starts on it or in its ring."""
        self.board.read_ring(cell, self._ring)
        self._compare(at, mark_of(self.board.square_at(cell)))
        for mark in self._ring:
            if mark < NOBODY:
                self._compare(at, mark_of(mark))

    def _compare(self, at: i64, other: i64) -> None:
        if other >= 0 and other != at and self._runs_into(at, other):
            later, earlier = max(at, other), min(at, other)
            if later < self.later or (later == self.later and earlier < self.earlier):
                self.later, self.earlier = later, earlier

    def _runs_into(self, one: i64, other: i64) -> bool:
        """Whether they collide in the middle or the end of the first."""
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
