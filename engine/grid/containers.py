"""Growing containers of native integers."""

from typing import Final, final

from librt.vecs import append, extend, vec
from mypy_extensions import i32, i64

from slidesq.model.cells import EAST

_TILE_BITS: Final = 15 * EAST + 15  # the bits of a key that say where in its 16 × 16 tile it is
_BLANK_TILE: Final = vec[i32]([0] * 256)


@final
class Stack:
    """A list that keeps its memory when it shrinks."""

    def __init__(self) -> None:
        self.items = vec[i64]()
        self.size: i64 = 0

    def push(self, item: i64) -> None:
        if self.size == len(self.items):
            self.items = append(self.items, item)
        else:
            self.items[self.size] = item
        self.size += 1

    def pop(self) -> i64:
        self.size -= 1
        return self.items[self.size]

    def clear(self) -> None:
        self.size = 0

    def copy(self) -> vec[i64]:
        return self.items[: self.size]


@final
class Heap:
    """Items by priority, the least first. Ties go to the lesser item."""

    def __init__(self) -> None:
        self.priorities = Stack()
        self.values = Stack()

    def is_empty(self) -> bool:
        return self.values.size == 0

    def least(self) -> i64:
        return self.priorities.items[0]

    def clear(self) -> None:
        self.priorities.clear()
        self.values.clear()

    def push(self, priority: i64, item: i64) -> None:
        place = self.values.size
        self.priorities.push(priority)
        self.values.push(item)
        while place > 0 and not self._precedes((place - 1) >> 1, priority, item):
            place = self._pull((place - 1) >> 1, place)
        self.priorities.items[place] = priority
        self.values.items[place] = item

    def pop(self) -> i64:
        first = self.values.items[0]
        priority, item = self.priorities.pop(), self.values.pop()
        place: i64 = 0
        while 2 * place + 1 < self.values.size:
            child = 2 * place + 1
            if child + 1 < self.values.size and self._precedes(
                child + 1, self.priorities.items[child], self.values.items[child]
            ):
                child += 1
            if not self._precedes(child, priority, item):
                break
            place = self._pull(child, place)
        self.priorities.items[place] = priority
        self.values.items[place] = item
        return first

    def _precedes(self, place: i64, priority: i64, item: i64) -> bool:
        own = self.priorities.items[place]
        return own < priority or (own == priority and self.values.items[place] <= item)

    def _pull(self, source: i64, gap: i64) -> i64:
        self.priorities.items[gap] = self.priorities.items[source]
        self.values.items[gap] = self.values.items[source]
        return source


@final
class CellMap:
    """A 32-bit value for every cell of the plane, 0 at first.

    Tiles of 16 × 16 cells are made when first written and found by hashing, so memory follows the
    cells in use, and neighbours mostly share a cache line.
    """

    def __init__(self) -> None:
        self.values = vec[i32]([0] * 256)  # the first tile stays blank: it stands for all others
        self.slots = vec[i64]([0] * 32)  # a tile's corner, or 0, and its place in values; in turn
        self.mask: i64 = 15
        self.corners = Stack()
        self.recent: i64 = 0  # the tile that was used last, and its place
        self.recent_place: i64 = 0

    def get(self, cell: i64) -> i64:
        if cell & ~_TILE_BITS != self.recent:
            self._visit(cell & ~_TILE_BITS)
        return i64(self.values[self.recent_place + _offset(cell)])

    def set(self, cell: i64, value: i64) -> None:
        if cell & ~_TILE_BITS != self.recent:
            self._visit(cell & ~_TILE_BITS)
        if self.recent_place == 0:
            self.recent_place = self._add_tile(self.recent)
        self.values[self.recent_place + _offset(cell)] = i32(value)

    def cells_with(self, value: i64) -> vec[i64]:
        """The cells that hold a value other than 0."""
        found = vec[i64]()
        for place in range(i64(256), len(self.values)):
            if i64(self.values[place]) == value:
                corner = self.corners.items[(place >> 8) - 1]
                found = append(found, corner + ((place >> 4) & 15) * EAST + (place & 15))
        return found

    def _visit(self, corner: i64) -> None:
        self.recent, self.recent_place = corner, self.slots[self._slot(corner) + 1]

    def _slot(self, corner: i64) -> i64:
        mixed = (corner >> 36) * 0x1E3779B97F4A7C15 + (corner & 0xFFFFFFFF) * 0x0C13FA9A902A6329
        place = (mixed >> 36) & self.mask
        while self.slots[2 * place] != corner and self.slots[2 * place] != 0:
            place = (place + 1) & self.mask
        return 2 * place

    def _add_tile(self, corner: i64) -> i64:
        self.values = extend(self.values, _BLANK_TILE)
        self.corners.push(corner)
        first = self.corners.size - 1
        if 4 * self.corners.size > self.mask:
            self.mask = 4 * self.mask + 3
            self.slots = vec[i64]([0] * (2 * self.mask + 2))
            first = 0
        for tile in range(first, self.corners.size):
            slot = self._slot(self.corners.items[tile])
            self.slots[slot] = self.corners.items[tile]
            self.slots[slot + 1] = 256 * (tile + 1)
        return 256 * self.corners.size


def _offset(cell: i64) -> i64:
    return ((cell >> 28) & 0xF0) | (cell & 15)


@final
class CellSet:
    """A set of cells that remembers their order, and is emptied in constant time."""

    def __init__(self) -> None:
        self.places = CellMap()
        self.cells = Stack()

    def size(self) -> i64:
        return self.cells.size

    def at(self, place: i64) -> i64:
        return self.cells.items[place]

    def place_of(self, cell: i64) -> i64:
        """How many cells came before this one, or -1 if it is not in the set."""
        place = self.places.get(cell)
        return place if place < self.cells.size and self.cells.items[place] == cell else i64(-1)

    def has(self, cell: i64) -> bool:
        return self.place_of(cell) >= 0

    def add(self, cell: i64) -> bool:
        """Add a cell, and say whether it is new."""
        if self.has(cell):
            return False
        self.places.set(cell, self.cells.size)
        self.cells.push(cell)
        return True

    def clear(self) -> None:
        self.cells.clear()

    def keep_first(self, count: i64) -> None:
        self.cells.size = count
