"""A configuration that checks and makes arbitrary moves, each in amortised logarithmic time.

`Shape` relabels a hole when a move closes it, which takes time proportional to the hole's contour.
Planners rarely close holes, but a user's moves may do so often. `Robot` has no such slow case.

The squares and their shared edges form a plane graph. The corners of the squares form one cycle for
each face of this graph, and adding or removing an edge is one splice of cycles. A square is a cut
square exactly if two of its gaps (see `shape`) lie on the same cycle.

Corner 4s + k of square s lies between its sides k and k + 1, counted anticlockwise from the east.

Cubes have no such faces. A cube is no cut cube if it has just moved, or if its rings join its
neighbours. Otherwise one search finds all cut cubes, in linear time, and they are kept until the next
move.
"""

from typing import final

from librt.vecs import vec
from mypy_extensions import i32, i64

from slidesq.engine.grid.compass import AROUND, CUBE_RINGS
from slidesq.engine.grid.containers import ModuleMap, Stack
from slidesq.engine.grid.cuts import CutFinder
from slidesq.engine.grid.cycles import Cycles
from slidesq.engine.grid.rings import ALLOWED, GAPS, are_sides_joined, cube_moves
from slidesq.model.cells import (
    coordinates,
    difference,
    key_count,
    keys_in,
    move_of,
    table_of,
)
from slidesq.model.lattice import lattice_of
from slidesq.model.limits import require_room_for_moves


@final
class Robot:
    """Numbered squares or cubes that make only legal moves, which are logged for `undo`."""

    def __init__(self, table: bytes, fixed: bytes = b"") -> None:
        self.cells = keys_in(fixed + difference(table, fixed))  # the cell of each square
        self.fixed = key_count(fixed)  # the fixed squares have the lowest numbers
        self.are_cubes = self.cells[0] < 0
        self.directions = CUBE_RINGS if self.are_cubes else AROUND
        self.largest = i64(lattice_of(table).max_coordinate)
        self.squares = ModuleMap()  # the square on each cell, plus 1
        self.log = Stack()  # the start and the end of each move
        for square in range(len(self.cells)):
            self.squares.set(self.cells[square], square + 1)
        self._cuts: CutFinder | None = None  # of cubes, if they are known
        flat = i64(0) if self.are_cubes else len(self.cells)
        successors = vec[i32]([0] * (4 * flat))
        for square in range(flat):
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
        for place in range(len(self.directions)):
            if self.is_full(cell + self.directions[place]):
                ring |= i64(1) << place
        return ring

    def _allowed(self, ring: i64) -> i64:
        return cube_moves(ring) if self.are_cubes else ALLOWED[ring]

    def is_stable(self, cell: i64) -> bool:
        return self.is_full(cell) and self._is_stable(cell, self._ring(cell))

    def _is_stable(self, cell: i64, ring: i64) -> bool:
        if self.are_cubes:
            has_just_moved = self.log.size > 0 and self.log.items[self.log.size - 1] == cell
            if has_just_moved or are_sides_joined(ring):
                return True
            return self._cut_cubes().is_cut[self.squares.get(cell) - 1] == 0
        if GAPS[ring] > 1:
            corners, wrapped = 4 * (self.squares.get(cell) - 1), ring | ring << 8
            for one in range(i64(4)):
                for other in range(one):
                    are_gaps = _is_gap(wrapped, one) and _is_gap(wrapped, other)
                    if are_gaps and self.faces.are_together(corners + one, corners + other):
                        return False
        return True

    def _cut_cubes(self) -> CutFinder:
        if (cuts := self._cuts) is None:
            count = len(self.cells)
            cuts, around = CutFinder(count), vec[i32]([0] * (8 * count))
            for cube in range(count):
                for face in range(i64(6)):
                    place = (face >> 1) + 4 * (face & 1)  # so that opposite faces differ by 4
                    other = self.squares.get(self.cells[cube] + CUBE_RINGS[4 * face]) - 1
                    around[8 * cube + place] = i32(other)
                    cuts.sides[cube] |= i64(other >= 0) << place
            numbers = vec[i64]([cube for cube in range(count)])  # noqa: C416 (it avoids boxed integers)
            cuts.run(numbers, around, vec[i32]([i32(cube) for cube in numbers]), 3)
            self._cuts = cuts
        return cuts

    def can_move(self, start: i64, end: i64) -> bool:
        if self._is_free(start):
            ring = self._ring(start)
            allowed = self._allowed(ring)
            for place in range(len(self.directions)):
                if start + self.directions[place] == end and (allowed >> place) & 1 != 0:
                    return self._is_stable(start, ring)
        return False

    def add_moves_from(self, cell: i64, found: list[tuple[int, ...]]) -> None:
        """Append the legal moves from the cell to `found`, except moves beyond the largest coordinate."""
        ring = self._ring(cell)
        allowed = self._allowed(ring)
        if allowed != 0 and self._is_free(cell) and self._is_stable(cell, ring):
            for place in range(len(self.directions)):
                if (allowed >> place) & 1 != 0:
                    x, y, z = coordinates(cell + self.directions[place])
                    if max(max(max(x, -x), max(y, -y)), max(z, -z)) <= self.largest:
                        found.append(move_of(cell, cell + self.directions[place]))

    def legal_moves(self) -> list[tuple[int, ...]]:
        found: list[tuple[int, ...]] = []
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

    def undo(self) -> tuple[int, ...]:
        """Take the last move back, and return it."""
        end = self.log.pop()
        start = self.log.pop()
        self._shift(end, start)
        return move_of(start, end)

    def _shift(self, start: i64, end: i64) -> None:
        square = self.squares.get(start) - 1
        self._toggle_edges(square)
        self.squares.set(start, 0)
        self.squares.set(end, square + 1)
        self.cells[square], self._cuts = end, None
        self._toggle_edges(square)

    def _toggle_edges(self, square: i64) -> None:
        for side in range(i64(0) if self.are_cubes else i64(4)):
            other = self._beside(square, side)
            if other >= 0:
                self.faces.splice(_before(square, side), _before(other, side ^ 2))


def _before(square: i64, side: i64) -> i64:
    return 4 * square + ((side + 3) & 3)


def _is_gap(wrapped: i64, side: i64) -> bool:
    """Return whether a gap starts at this side. `wrapped` is the ring, repeated in a second byte."""
    return (wrapped >> (2 * side)) & 1 != 0 and (wrapped >> (2 * side)) & 7 != 7
