"""Which square stands on which cell, in memory that follows the number of squares."""

from typing import Final, final

from librt.vecs import extend, vec
from mypy_extensions import i32, i64

from slidesq.model.cells import EAST, NORTH, SOUTH, WEST, keys_in

NOBODY: Final = -1
LIFTED: Final = 0  # as the cell of a square
# The ring around a cell, anticlockwise from the east. Even places share an edge with the centre.
RING: Final = vec[i64](
    [EAST, EAST + NORTH, NORTH, WEST + NORTH, WEST, WEST + SOUTH, SOUTH, EAST + SOUTH]
)

_WITHIN_TILE: Final = 7 * EAST + 7
_RING_IN_TILE: Final = vec[i64]([8, 9, 1, -7, -8, -9, -1, 7])
_EMPTY_TILE: Final = vec[i32]([NOBODY] * 64)


@final
class Board:
    """Squares numbered from 0, on tiles of 8 × 8 cells that a hash table finds.

    When the table is a quarter full it is built anew, without the tiles that have been left.
    """

    def __init__(self, table: bytes) -> None:
        self.cells = keys_in(table)  # of each square
        self.squares = vec[i32]()  # on each cell, tile after tile; tile 0 stands for absent ones
        self.slots = vec[i64]()  # a tile's corner, or 0, and its start in `squares`; in turn
        self.mask: i64 = 255
        self.last: i64 = 0  # the slot that was found last, and is tried first
        self._rebuild()

    def square_at(self, cell: i64) -> i64:
        return i64(self.squares[self.slots[self._slot(cell) + 1] + _within_tile(cell)])

    def read_ring(self, centre: i64, squares: vec[i64]) -> None:
        """`square_at` for each cell of the ring, with one search for a run of them on one tile."""
        if 0 < centre & 7 < 7 and 0 < (centre >> 32) & 7 < 7:  # all of it is on one tile
            middle = self.slots[self._slot(centre) + 1] + _within_tile(centre)
            for place in range(i64(8)):
                squares[place] = i64(self.squares[middle + _RING_IN_TILE[place]])
            return
        corner = start = i64(0)
        for place in range(i64(8)):
            cell = centre + RING[place]
            if cell & ~_WITHIN_TILE != corner:
                corner, start = cell & ~_WITHIN_TILE, self.slots[self._slot(cell) + 1]
            squares[place] = i64(self.squares[start + _within_tile(cell)])

    def move(self, square: i64, cell: i64) -> None:
        self._store(self.cells[square], NOBODY)
        self.put(square, cell)

    def lift(self, square: i64) -> None:
        self._store(self.cells[square], NOBODY)
        self.cells[square] = LIFTED

    def mark(self, cell: i64, mark: i64) -> None:
        """Write a negative number on a cell that has just been left. The next `put` may erase it."""
        self._store(cell, mark)

    def put(self, square: i64, cell: i64) -> None:
        self._store(cell, square)
        self.cells[square] = cell
        if len(self.squares) > 16 * self.mask:
            self._rebuild()

    def _slot(self, cell: i64) -> i64:
        """Where the cell's tile is, or would go. Only the hash wraps, and any hash is correct."""
        corner = cell & ~_WITHIN_TILE
        if self.slots[self.last] == corner:
            return self.last
        mixed = (corner >> 35) * 0x1E3779B97F4A7C15 + (corner & 0xFFFFFFFF) * 0x0856A5C7A4F5A9D7
        place = (mixed >> 34) & self.mask
        while self.slots[2 * place] != corner and self.slots[2 * place] != 0:
            place = (place + 1) & self.mask
        self.last = 2 * place if self.slots[2 * place] != 0 else self.last
        return 2 * place

    def _store(self, cell: i64, square: i64) -> None:
        slot = self._slot(cell)
        if self.slots[slot] == 0:
            self.slots[slot] = cell & ~_WITHIN_TILE
            self.slots[slot + 1] = len(self.squares)
            self.squares = extend(self.squares, _EMPTY_TILE)
        self.squares[self.slots[slot + 1] + _within_tile(cell)] = i32(square)

    def _rebuild(self) -> None:
        """Leave the table at most an eighth full, and enlarge it as often as that takes."""
        square: i64 = 0
        while square < len(self.cells):
            if square == 0:
                self.slots = vec[i64]([0] * (2 * self.mask + 2))
                self.squares = _EMPTY_TILE[:]
            if self.cells[square] != LIFTED:
                self._store(self.cells[square], square)
            square += 1
            if len(self.squares) > 8 * self.mask:
                self.mask, square = 4 * self.mask + 3, 0


def _within_tile(cell: i64) -> i64:
    return ((cell >> 29) & 0x38) | (cell & 7)
