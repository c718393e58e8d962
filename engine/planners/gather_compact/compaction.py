"""Compaction (the paper's section 3.2), which makes valid moves until the shape is xy-monotone.

There are three kinds of move:

- An *LM-move* (lexicographically monotone move) is a slide to the south or west, or a convex transition
  to the south-west or north-west.
- A *corner move* fills an empty cell by two slides. A *top corner* has the squares b1, b2 and b3 to its
  north, north-east and east. A *bottom corner* has them to its south, south-east and east. First b1 or
  b3 slides into the corner, and then b2 takes the vacated cell.
- A *chain move* passes outside the bounding box. `chains` finds these moves.

Every order of valid moves is correct, but the order decides how many moves are needed. We use three
ranks. Convex transitions to the south-west come first, because they gain twice as much as a slide. The
square farthest from the origin goes first. Slides and top corner moves come second, in the order in
which they were queued. This leaves empty cells side by side, which allows more convex transitions.
Moves that take a square north come last. Each rank has a queue, and a square is queued (*woken*) when a
cell near it changes.
"""

from typing import Final, final

from mypy_extensions import i64

from slidesq.engine.grid.compass import AROUND
from slidesq.engine.grid.containers import CellMap, Heap
from slidesq.engine.planners.gather_compact.chains import Chains
from slidesq.engine.planners.gather_compact.site import Site
from slidesq.engine.planners.gather_compact.validity import is_clearly_valid
from slidesq.model.cells import EAST, NORTH, SOUTH, WEST, x_of, y_of

# The three ranks of moves.
_DIAGONAL: Final = 0
_STRAIGHT: Final = 1
_RISING: Final = 2
# Bits of a ring, which is the mask of the eight cells around a square.
_NORTH_WEST: Final = 1 << 3
_SOUTH_WEST: Final = 1 << 5
_LEFT_AND_BELOW: Final = 15 << 3  # north-west, west, south-west and south


@final
class Compaction:
    """The compaction phase, which moves the squares of a site and records the moves in its journal."""

    def __init__(self, site: Site) -> None:
        self.site = site
        self.shape = site.shape
        self.chains = Chains(site)
        self.diagonal, self.straight, self.rising = Heap(), Heap(), Heap()
        self.waiting = CellMap()  # a bit for each queue that holds the cell
        self.overhangs: i64 = 0

    def compact(self) -> bool:
        """Make valid moves until none is found, and return whether the shape is xy-monotone."""
        self.overhangs = self.site.all_overhangs()
        woken_at: i64 = -1
        while self.overhangs > 0:
            if not self.diagonal.is_empty():
                self._try_diagonal(self._take(self.diagonal, _DIAGONAL))
            elif not self.straight.is_empty():
                self._try_straight(self._take(self.straight, _STRAIGHT))
            elif not self.rising.is_empty():
                self._try_rising(self._take(self.rising, _RISING))
            elif woken_at >= 0 and self.chains.find_chain_move():
                self._make_walks()
            elif woken_at != self.site.journal.count:
                # A cycle that closed far away may have made any square stable.
                woken_at = self.site.journal.count
                for square in self.shape.squares():
                    self._wake(square)
            else:
                return False
        return True

    def make_long_move(self) -> bool:
        """Make one valid walk to a cell of lower score, or return False. This is the last resort."""
        if not self.chains.find_long_move():
            return False
        self._make_walks()
        return True

    def _try_diagonal(self, square: i64) -> None:
        if self.shape.is_full(square) and not self._try_lm_move(square, WEST + SOUTH):
            self._enqueue(self.straight, _STRAIGHT, square)

    def _try_straight(self, square: i64) -> None:
        if self.shape.is_full(square) and not (
            self._try_lm_move(square, SOUTH)
            or self._try_lm_move(square, WEST)
            or self._try_corner_move(square, SOUTH)
            or self.shape.is_full(square + WEST + NORTH)
        ):
            self._enqueue(self.rising, _RISING, square)

    def _try_rising(self, square: i64) -> None:
        if self.shape.is_full(square) and not self._try_lm_move(square, WEST + NORTH):
            self._try_corner_move(square, NORTH)

    def _try_lm_move(self, square: i64, step: i64) -> bool:
        shape, cell = self.shape, square + step
        if not (
            shape.allows(square, step)
            and self.site.in_box(cell)
            and shape.is_stable(square)
            and is_clearly_valid(shape, square, cell)
        ):
            return False
        self.site.journal.record(square, cell)
        self._shift(square, cell)
        return True

    def _try_corner_move(self, b2: i64, vertical: i64) -> bool:
        """Try a corner move with the square b2, and return whether it was made.

        `vertical` is SOUTH for the top corner to b2's south-west, or NORTH for the bottom corner to its
        north-west.
        """
        shape, corner = self.shape, b2 + WEST + vertical
        if shape.is_full(corner) or not (shape.is_full(b2 + WEST) and shape.is_full(b2 + vertical)):
            return False
        for choice in range(i64(2)):
            first = b2 + WEST if choice == 0 else b2 + vertical
            if shape.is_stable(first) and self._is_locally_stable_without(b2, first):
                if not is_clearly_valid(shape, b2, corner):
                    return False
                self.site.journal.record(first, corner)
                self.site.journal.record(b2, first)
                self._shift(b2, corner)
                return True
        return False

    def _is_locally_stable_without(self, square: i64, gone: i64) -> bool:
        """Return whether the neighbours of `square` are connected through the eight cells around it.

        Its neighbour `gone` is taken to have left already.
        """
        groups: i64 = 0
        for place in range(0, i64(8), 2):
            one, other = square + AROUND[place], square + AROUND[(place + 2) & 7]
            if one != gone and self.shape.is_full(one):
                joined = other != gone and self.shape.is_full(other)
                if not (joined and self.shape.is_full(square + AROUND[place + 1])):
                    groups += 1
        return groups == 1

    def _make_walks(self) -> None:
        for path in self.chains.walks:
            self.site.journal.record_walk(path)
            self._shift(path[0], path[len(path) - 1])

    def _shift(self, square: i64, cell: i64) -> None:
        """Move a square in the shape, update the count of overhangs, and wake the squares nearby."""
        self.overhangs -= self._overhangs_ended_by(square)
        self.shape.shift(square, cell)
        self.overhangs += self._overhangs_ended_by(cell)
        for dx in range(-1, i64(3)):
            for dy in range(-2, i64(3)):
                self._wake(square + dx * EAST + dy)
        east, north = x_of(cell) - x_of(square), y_of(cell) - y_of(square)
        for dx in range(east - 1, east + 3):
            for dy in range(north - 2, north + 3):
                if not (-1 <= dx < 3 and -2 <= dy < 3):
                    self._wake(square + dx * EAST + dy)

    def _overhangs_ended_by(self, square: i64) -> i64:
        """Return the number of overhangs with this square minus the number without it."""
        count = self.site.overhangs(square)
        if self.shape.is_full(square + EAST):
            count -= 1
        if self.shape.is_full(square + NORTH):
            count -= 1
        return count

    def _wake(self, square: i64) -> None:
        empty = _LEFT_AND_BELOW & ~self.shape.rings.get(square)
        if empty == 0 or not self.shape.is_full(square):
            return
        if empty & _SOUTH_WEST:
            self._enqueue(self.diagonal, _DIAGONAL, square)
        elif empty != _NORTH_WEST:
            self._enqueue(self.straight, _STRAIGHT, square)
        else:
            self._enqueue(self.rising, _RISING, square)

    def _enqueue(self, queue: Heap, rank: i64, square: i64) -> None:
        ranks = self.waiting.get(square)
        if (ranks >> rank) & 1 == 0:
            self.waiting.set(square, ranks + (i64(1) << rank))
            farthest_first = -max(self.site.x(square), self.site.y(square))
            queue.push(self.site.journal.count if rank == _STRAIGHT else farthest_first, square)

    def _take(self, queue: Heap, rank: i64) -> i64:
        square = queue.pop()
        self.waiting.set(square, self.waiting.get(square) - (i64(1) << rank))
        return square
