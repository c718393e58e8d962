"""Containers of native integers, which compiled code can use without creating Python objects."""

from typing import Final, final

from librt.vecs import append, extend, vec
from mypy_extensions import i32, i64

from slidesq.engine.grid.compass import AROUND
from slidesq.model.cells import EAST

_CORNER: Final = -(15 << 32) - 16  # the bits of a key that identify its 16 × 16 tile
_BLANK_TILE: Final = vec[i32]([0] * 256)


@final
class Stack:
    """A list of integers that keeps its memory when it shrinks. Only `items[:size]` is valid."""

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

    def become(self, other: "Stack") -> None:
        """Replace the contents by a copy of the other stack."""
        self.items, self.size = other.copy(), other.size


@final
class Heap:
    """A priority queue that pops the item of least priority. Ties go to the smaller item."""

    def __init__(self) -> None:
        self.size: i64 = 0
        self._entries = vec[i64]([0] * 16)  # pairs of a priority and its item

    def is_empty(self) -> bool:
        return self.size == 0

    def least(self) -> i64:
        """Return the least priority. The heap must not be empty."""
        return self._entries[0]

    def clear(self) -> None:
        self.size = 0

    def push(self, priority: i64, item: i64) -> None:
        if 2 * self.size == len(self._entries):
            self._entries = extend(self._entries, self._entries[:])
        self.size += 1
        self._settle(2 * self.size - 2, priority, item)

    def pop(self) -> i64:
        entries = self._entries
        self.size -= 1
        first, last, gap = entries[1], 2 * self.size, i64(0)
        while 2 * gap + 2 < last:  # the gap sinks to a leaf, and the last entry rises from there
            child = 2 * gap + 2
            if child + 2 < last and _precedes(
                entries[child + 2], entries[child + 3], entries[child], entries[child + 1]
            ):
                child += 2
            entries[gap], entries[gap + 1], gap = entries[child], entries[child + 1], child
        self._settle(gap, entries[last], entries[last + 1])
        return first

    def _settle(self, gap: i64, priority: i64, item: i64) -> None:
        entries = self._entries
        while gap > 0:
            parent = ((gap - 2) >> 2) << 1
            if not _precedes(priority, item, entries[parent], entries[parent + 1]):
                break
            entries[gap], entries[gap + 1], gap = entries[parent], entries[parent + 1], parent
        entries[gap], entries[gap + 1] = priority, item


def _precedes(priority: i64, item: i64, other_priority: i64, other: i64) -> bool:
    return priority < other_priority or (priority == other_priority and item < other)


@final
class CellMap:
    """A 32-bit value for every cell of the plane. All values start as 0.

    Values are stored in tiles of 16 × 16 cells, which are created when first written and found by
    hashing. So memory grows only with the cells in use, and neighbours mostly share a cache line.
    """

    def __init__(self) -> None:
        self.values = vec[i32]([0] * 256)  # tile 0 stays blank, and is read for every absent tile
        # The hash table has pairs of a tile's corner (0 if unused) and the tile's start in `values`.
        self.slots = vec[i64]([0] * 32)
        self.mask: i64 = 30  # reduces a hash to an even index in `slots`
        self.corners = Stack()

    def get(self, cell: i64) -> i64:
        corner = cell & _CORNER
        slot = _hash(corner) & self.mask
        if self.slots[slot] != corner:
            slot = self._slot(corner)
        slot += 1
        place = self.slots[slot] + _offset(cell)
        return i64(self.values[place])

    def set(self, cell: i64, value: i64) -> None:
        place = self._place(cell)
        self.values[place] = i32(value)

    def flip_around(self, cell: i64) -> None:
        """Flip the bit that represents `cell` in the value of each of its eight neighbours.

        The bits are in the order of `compass.AROUND`.
        """
        place = self._place(cell)
        if not (0 < place & 15 < 15 and 16 <= place & 255 < 240):
            for bit in range(i64(8)):
                place = self._place(cell - AROUND[bit])
                self.values[place] ^= i32(1) << i32(bit)
            return
        values = self.values
        values[place - 16] ^= 1
        values[place - 17] ^= 2
        values[place - 1] ^= 4
        values[place + 15] ^= 8
        values[place + 16] ^= 16
        values[place + 17] ^= 32
        values[place + 1] ^= 64
        values[place - 15] ^= 128

    def become(self, other: "CellMap") -> None:
        """Replace the contents by a copy of the other map."""
        self.values, self.slots, self.mask = other.values[:], other.slots[:], other.mask
        self.corners.become(other.corners)

    def cells_with(self, value: i64) -> vec[i64]:
        """Return the cells that have this value, which must not be 0."""
        found = vec[i64]()
        for place in range(i64(256), len(self.values)):
            if i64(self.values[place]) == value:
                corner = self.corners.items[(place >> 8) - 1]
                found = append(found, corner + ((place >> 4) & 15) * EAST + (place & 15))
        return found

    def _place(self, cell: i64) -> i64:
        """Return the index of the cell's value in `values`, and create its tile if necessary."""
        corner = cell & _CORNER
        slot = _hash(corner) & self.mask
        if self.slots[slot] != corner:
            slot = self._slot_made(corner)
        slot += 1
        return self.slots[slot] + _offset(cell)

    def _slot(self, corner: i64) -> i64:
        slot = _hash(corner) & self.mask
        while self.slots[slot] != corner and self.slots[slot] != 0:
            slot = (slot + 2) & self.mask
        return slot

    def _slot_made(self, corner: i64) -> i64:
        slot = self._slot(corner)
        if self.slots[slot] == 0:
            self._add_tile(corner)
            slot = self._slot(corner)
        return slot

    def _add_tile(self, corner: i64) -> None:
        self.values = extend(self.values, _BLANK_TILE)
        self.corners.push(corner)
        first = self.corners.size - 1
        if 8 * self.corners.size > self.mask:
            self.mask = 4 * self.mask + 6
            self.slots = vec[i64]([0] * (self.mask + 2))
            first = 0
        for tile in range(first, self.corners.size):
            slot = self._slot(self.corners.items[tile])
            self.slots[slot] = self.corners.items[tile]
            self.slots[slot + 1] = 256 * (tile + 1)


@final
class ModuleMap:
    """A `CellMap` for code that handles both squares and cubes."""

    def __init__(self) -> None:
        self.values = CellMap()

    def get(self, cell: i64) -> i64:
        return self.values.get(tiled(cell))

    def set(self, cell: i64, value: i64) -> None:
        self.values.set(tiled(cell), value)


def tiled(cell: i64) -> i64:
    """Return the key under which a `CellMap` should store a cell. The function is its own inverse.

    A square keeps its key. For a cube, some bits change places, so that a tile is a block of 4 × 8 × 8
    cells. Any other key would also work, but would fill each tile only along a line.
    """
    if cell > 0:
        return cell
    one, two = (cell ^ (cell >> 18)) & 8, (cell ^ (cell >> 10)) & (3 << 22)
    three = (cell ^ (cell >> 8)) & (3 << 34)
    return cell ^ (one | one << 18) ^ (two | two << 10) ^ (three | three << 8)


def _hash(corner: i64) -> i64:
    return ((corner >> 36) * 0x1E3779B97F4A7C15 + (corner & 0xFFFFFFFF) * 0x0C13FA9A902A6329) >> 35


def _offset(cell: i64) -> i64:
    return ((cell >> 28) & 0xF0) | (cell & 15)


@final
class CellSet:
    """A set of cells that keeps them in the order of insertion, and can be cleared in constant time."""

    def __init__(self) -> None:
        self.places = CellMap()
        self.cells = Stack()

    def size(self) -> i64:
        return self.cells.size

    def at(self, place: i64) -> i64:
        return self.cells.items[place]

    def place_of(self, cell: i64) -> i64:
        """Return the cell's index in the order of insertion, or -1 if it is not in the set."""
        place = self.places.get(cell)
        return place if place < self.cells.size and self.cells.items[place] == cell else i64(-1)

    def has(self, cell: i64) -> bool:
        return self.place_of(cell) >= 0

    def add(self, cell: i64) -> bool:
        """Add a cell, and return whether it is new."""
        if self.has(cell):
            return False
        self.places.set(cell, self.cells.size)
        self.cells.push(cell)
        return True

    def clear(self) -> None:
        self.cells.clear()

    def keep_first(self, count: i64) -> None:
        self.cells.size = count
