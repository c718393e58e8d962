"""A map from cells to squares or cubes. Its memory depends on their number, and not on their box."""

from typing import Final, final

from librt.vecs import extend, vec
from mypy_extensions import i32, i64

from slidesq.model.cells import key_offset, keys_in
from slidesq.model.lattice import CUBES, SQUARES

NOBODY: Final = -1
LIFTED: Final = 0  # the cell of a square that is off the board
# The ring around a square, and the three rings around a cube (see `Lattice`), as differences of keys.
RING: Final = vec[i64]([key_offset(offset) for offset in SQUARES.rings])
CUBE_RINGS: Final = vec[i64]([key_offset(offset) for offset in CUBES.rings])

# The bits of a key that give a cell's place within its tile. They are written as numbers, because the
# compiler makes slow code for a constant that depends on another module.
_WITHIN_TILE: Final = 7 << 32 | 7
_WITHIN_CUBE_TILE: Final = 3 << 42 | 3 << 21 | 3
_RING_IN_TILE: Final = vec[i64]([8, 9, 1, -7, -8, -9, -1, 7])
_EMPTY_TILE: Final = vec[i32]([NOBODY] * 64)


@final
class Board:
    """The positions of squares that are numbered from 0, stored on tiles of 8 × 8 cells.

    For cubes, a tile has 4 × 4 × 4 cells. A hash table finds the tile of a cell. When the table is a
    quarter full, it is rebuilt without the tiles that have become empty.
    """

    def __init__(self, table: bytes) -> None:
        self.cells = keys_in(table)  # the cell of each square
        # The square on each cell, tile after tile. Tile 0 is empty, and represents every absent tile.
        self.squares = vec[i32]()
        # Two numbers per slot: a tile's corner (0 in a free slot), and the tile's start in `squares`.
        self.slots = vec[i64]()
        self.mask: i64 = 255
        self.last: i64 = 0  # the slot that was found last, and is tried first
        self._rebuild()

    def square_at(self, cell: i64) -> i64:
        return i64(self.squares[self.slots[self._slot(cell) + 1] + _within_tile(cell)])

    def read_ring(self, centre: i64, squares: vec[i64]) -> None:
        """Store in `squares` what `square_at` returns for the eight cells around `centre`."""
        if 0 < centre & 7 < 7 and 0 < (centre >> 32) & 7 < 7:  # the whole ring is on one tile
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

    def read_cube_ring(self, centre: i64, first: i64, cubes: vec[i64]) -> None:
        """Do what `read_ring` does, for the ring around a cube that starts at the place `first`."""
        corner = start = i64(0)
        for place in range(i64(8)):
            cell = centre + CUBE_RINGS[first + place]
            if cell & ~_WITHIN_CUBE_TILE != corner:
                corner, start = cell & ~_WITHIN_CUBE_TILE, self.slots[self._slot(cell) + 1]
            cubes[place] = i64(self.squares[start + _within_tile(cell)])

    def move(self, square: i64, cell: i64) -> None:
        self._store(self.cells[square], NOBODY)
        self.put(square, cell)

    def lift(self, square: i64) -> None:
        self._store(self.cells[square], NOBODY)
        self.cells[square] = LIFTED

    def mark(self, cell: i64, mark: i64) -> None:
        """Write a negative number on a cell in place of its square. The next `put` may erase the mark."""
        self._store(cell, mark)

    def put(self, square: i64, cell: i64) -> None:
        self._store(cell, square)
        self.cells[square] = cell
        if len(self.squares) > 16 * self.mask:
            self._rebuild()

    def _slot(self, cell: i64) -> i64:
        """Return the slot of the cell's tile, or the free slot where the tile would go.

        Only the hash can overflow, which is harmless: any hash gives correct answers.
        """
        corner = _corner(cell)
        if self.slots[self.last] == corner:
            return self.last
        mixed = (corner >> 35) * 0x1E3779B97F4A7C15 + (corner & 0xFFFFFFFF) * 0x0856A5C7A4F5A9D7
        if cell < 0:  # this brings in the bits of a cube's y that the sum above mixes poorly
            mixed += ((corner >> 23) & 0xFFF) * 0x2545F4914F6CDD1D
        place = (mixed >> 34) & self.mask
        while self.slots[2 * place] != corner and self.slots[2 * place] != 0:
            place = (place + 1) & self.mask
        self.last = 2 * place if self.slots[2 * place] != 0 else self.last
        return 2 * place

    def _store(self, cell: i64, square: i64) -> None:
        slot = self._slot(cell)
        if self.slots[slot] == 0:
            self.slots[slot] = _corner(cell)
            self.slots[slot + 1] = len(self.squares)
            self.squares = extend(self.squares, _EMPTY_TILE)
        self.squares[self.slots[slot + 1] + _within_tile(cell)] = i32(square)

    def _rebuild(self) -> None:
        """Fill a new hash table, and enlarge it until it is at most an eighth full."""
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


def _corner(cell: i64) -> i64:
    """Return the key of the least cell of a cell's tile."""
    return cell & ~_WITHIN_CUBE_TILE if cell < 0 else cell & ~_WITHIN_TILE


def _within_tile(cell: i64) -> i64:
    if cell < 0:
        return ((cell >> 38) & 0x30) | ((cell >> 19) & 0x0C) | (cell & 3)
    return ((cell >> 29) & 0x38) | (cell & 7)
