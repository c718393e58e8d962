"""A configuration that checks and makes arbitrary moves, each in amortised logarithmic time.

`Shape` relabels a hole when a move closes it, which takes time proportional to the hole's contour.
Planners rarely close holes, but a user's moves may do so often. `Robot` has no such slow case.

The squares and their shared edges form a plane graph. The corners of the squares form one cycle for
each face of this graph, and adding or removing an edge is one splice of cycles. A square is a cut
square exactly if two of its gaps (see `shape`) lie on the same cycle.

Corner 4s + k of square s lies between its sides k and k + 1, counted anticlockwise from the east.
"""

from typing import final

from librt.vecs import vec
from mypy_extensions import i32, i64

from slidesq.engine.grid.compass import AROUND
from slidesq.engine.grid.containers import CellMap, Stack
from slidesq.engine.grid.cycles import Cycles
from slidesq.engine.grid.rings import ALLOWED, GAPS
from slidesq.model.cells import difference, key_count, keys_in, table_of, x_of, y_of
from slidesq.model.limits import MAX_COORDINATE, require_room_for_moves


@final
class Robot:
    """A configuration of numbered squares that makes only legal moves, and logs them for `undo`."""

    def __init__(self, table: bytes, fixed: bytes = b"") -> None:
        self.cells = keys_in(fixed + difference(table, fixed))  # the cell of each square
        self.fixed = key_count(fixed)  # the fixed squares have the lowest numbers
        self.squares = CellMap()  # the square on each cell, plus 1
        self.log = Stack()  # the start and the end of each move
        for square in range(len(self.cells)):
            self.squares.set(self.cells[square], square + 1)
        successors = vec[i32]([0] * (4 * len(self.cells)))
        for square in range(len(self.cells)):
            for side in range(i64(4)):
                other = self._beside(square, side)
                onward = 4 * square + side if other < 0 else 4 * other + (side ^ 2)
                successors[_before(square, side)] = i32(onward)
        self.faces = Cycles(successors)

    def table(self) -> bytes:
        return table_of(self.cells)

    def moves(self) -> bytes:
        return table_of(self.log.copy())

    def is_full(self, cell: i64) -> bool:
        return self.squares.get(cell) != 0

    def _is_free(self, cell: i64) -> bool:
        """Return whether the cell holds a square that is not fixed."""
        return self.squares.get(cell) > self.fixed

    def _beside(self, square: i64, side: i64) -> i64:
        return self.squares.get(self.cells[square] + AROUND[2 * side]) - 1

    def _ring(self, cell: i64) -> i64:
        ring: i64 = 0
        for place in range(i64(8)):
            if self.is_full(cell + AROUND[place]):
                ring |= i64(1) << place
        return ring

    def is_stable(self, cell: i64) -> bool:
        return self.is_full(cell) and self._is_stable(cell, self._ring(cell))

    def _is_stable(self, cell: i64, ring: i64) -> bool:
        if GAPS[ring] > 1:
            corners, wrapped = 4 * (self.squares.get(cell) - 1), ring | ring << 8
            for one in range(i64(4)):
                for other in range(one):
                    are_gaps = _is_gap(wrapped, one) and _is_gap(wrapped, other)
                    if are_gaps and self.faces.are_together(corners + one, corners + other):
                        return False
        return True

    def can_move(self, start: i64, end: i64) -> bool:
        for place in range(i64(8)):
            if start + AROUND[place] == end and self._is_free(start):
                ring = self._ring(start)
                return (ALLOWED[ring] >> place) & 1 != 0 and self._is_stable(start, ring)
        return False

    def add_moves_from(self, cell: i64, found: list[tuple[int, int, int, int]]) -> None:
        """Append the legal moves from the cell to `found`, except moves beyond the largest coordinate."""
        ring = self._ring(cell)
        if ALLOWED[ring] != 0 and self._is_free(cell) and self._is_stable(cell, ring):
            for place in range(i64(8)):
                x, y = x_of(cell + AROUND[place]), y_of(cell + AROUND[place])
                if (ALLOWED[ring] >> place) & 1 != 0 and max(
                    max(x, -x), max(y, -y)
                ) <= MAX_COORDINATE:
                    found.append((int(x_of(cell)), int(y_of(cell)), int(x), int(y)))

    def legal_moves(self) -> list[tuple[int, int, int, int]]:
        found: list[tuple[int, int, int, int]] = []
        for cell in self.cells:
            self.add_moves_from(cell, found)
        return found

    def move(self, start: i64, end: i64) -> bool:
        """Make the move if it is legal, and return whether it was."""
        if not self.can_move(start, end):
            return False
        if self.log.size & 0x1FFFFF == 0x1FFFFE:
            require_room_for_moves(int(self.log.size // 2))
        self._shift(start, end)
        self.log.push(start)
        self.log.push(end)
        return True

    def undo(self) -> tuple[int, int, int, int]:
        """Take the last move back, and return it."""
        end = self.log.pop()
        start = self.log.pop()
        self._shift(end, start)
        return int(x_of(start)), int(y_of(start)), int(x_of(end)), int(y_of(end))

    def _shift(self, start: i64, end: i64) -> None:
        square = self.squares.get(start) - 1
        self._toggle_edges(square)
        self.squares.set(start, 0)
        self.squares.set(end, square + 1)
        self.cells[square] = end
        self._toggle_edges(square)

    def _toggle_edges(self, square: i64) -> None:
        for side in range(i64(4)):
            other = self._beside(square, side)
            if other >= 0:
                self.faces.splice(_before(square, side), _before(other, side ^ 2))


def _before(square: i64, side: i64) -> i64:
    return 4 * square + ((side + 3) & 3)


def _is_gap(wrapped: i64, side: i64) -> bool:
    """Return whether a gap starts at this side. `wrapped` is the ring, repeated in a second byte."""
    return (wrapped >> (2 * side)) & 1 != 0 and (wrapped >> (2 * side)) & 7 != 7
