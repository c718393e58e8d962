"""One configuration at a time, on numbered cells, and its legal moves.

A search changes the configuration by toggling cells. Cells get their numbers when first needed,
so nothing confines a search to a box.
"""

from typing import Final, final

from librt.vecs import append, extend, vec
from mypy_extensions import i32, i64, u8

from slidesq.engine.grid.compass import AROUND
from slidesq.engine.grid.containers import CellSet, Stack
from slidesq.engine.grid.rings import ALLOWED, EULER, GAPS
from slidesq.model.cells import keys_in

_UNKNOWN_RING: Final = vec[i32]([-1] * 8)


@final
class Arena:
    def __init__(self, source: bytes) -> None:
        self.keys = CellSet()
        self.around = vec[i32]()  # eight neighbours a cell, known once it has been full
        self.rings = vec[u8]()  # a bit for each full neighbour
        self.slots = vec[i32]()  # the place of a full cell in `squares`, or -1
        self.squares = Stack()
        self.moves = Stack()  # from and to, in turn
        self._entered, self._low = vec[i64](), vec[i64]()
        self._is_cut = vec[u8]()
        self._path = Stack()
        for key in keys_in(source):
            self.toggle(self.number(key))

    def number(self, key: i64) -> i64:
        if self.keys.add(key):
            self.around = extend(self.around, _UNKNOWN_RING)
            self.rings = append(self.rings, 0)
            self.slots = append(self.slots, -1)
        return self.keys.place_of(key)

    def is_full(self, cell: i64) -> bool:
        return self.slots[cell] >= 0

    def toggle(self, cell: i64) -> None:
        if self.is_full(cell):
            slot, last = self.slots[cell], self.squares.pop()
            self.squares.items[i64(slot)] = last
            self.slots[last] = slot
            self.slots[cell] = -1
        else:
            self.slots[cell] = i32(self.squares.size)
            self.squares.push(cell)
        if self.around[8 * cell] < 0:
            for place in range(i64(8)):
                neighbour = self.number(self.keys.at(cell) + AROUND[place])
                self.around[8 * cell + place] = i32(neighbour)
        for place in range(i64(8)):
            self.rings[i64(self.around[8 * cell + place])] ^= u8(i64(1) << ((place + 4) & 7))

    def list_moves(self) -> None:
        """Fill `moves`, with those of one square together."""
        euler: i64 = 0
        for slot in range(self.squares.size):
            euler += EULER[i64(self.rings[self.squares.items[slot]])]
        has_holes = euler < 1  # without one, every square with two gaps is a cut square
        if has_holes:
            self._find_cut_squares()
        self.moves.clear()
        for slot in range(self.squares.size):
            square = self.squares.items[slot]
            ring = i64(self.rings[square])
            if GAPS[ring] <= 1 or (has_holes and self._is_cut[slot] == 0):
                for place in range(i64(8)):
                    if (ALLOWED[ring] >> place) & 1 != 0:
                        self.moves.push(square)
                        self.moves.push(i64(self.around[8 * square + place]))

    def _find_cut_squares(self) -> None:
        """Hopcroft and Tarjan's search, on slots. `_path` holds 16 × slot + its next place."""
        count = self.squares.size
        if len(self._low) == 0:
            self._entered, self._low = vec[i64]([0] * count), vec[i64]([0] * count)
            self._is_cut = vec[u8]([0] * count)
        entered, low, path = self._entered, self._low, self._path
        for slot in range(count):
            entered[slot] = 0
            self._is_cut[slot] = 0
        entered[0] = low[0] = clock = i64(1)
        root_children: i64 = 0
        path.push(0)
        while path.size > 0:
            step = path.pop()
            slot, place = step >> 4, step & 15
            if place < 8:
                path.push(step + 2)
                other = i64(self.slots[i64(self.around[8 * self.squares.items[slot] + place])])
                if other >= 0 and entered[other] == 0:
                    clock += 1
                    entered[other] = low[other] = clock
                    path.push(other << 4)
                elif other >= 0:
                    low[slot] = min(low[slot], entered[other])
            elif path.size > 0:
                parent = path.items[path.size - 1] >> 4
                low[parent] = min(low[parent], low[slot])
                if parent == 0:
                    root_children += 1
                if low[slot] >= entered[parent] and (parent != 0 or root_children > 1):
                    self._is_cut[parent] = 1
