"""The legal moves of a configuration that a search changes cell by cell.

Cells are numbered when they are first needed, so a search is not confined to a box. A *move id* is 8 ×
the number of the cell that the square leaves + the index of its direction in `compass.AROUND`.
"""

from typing import Final, final

from librt.vecs import append, extend, vec
from mypy_extensions import i32, i64, u8

from slidesq.engine.grid.compass import AROUND
from slidesq.engine.grid.constraints import Constraints
from slidesq.engine.grid.containers import CellSet, Stack
from slidesq.engine.grid.rings import ALLOWED, EULER, GAPS, LOWEST
from slidesq.model.cells import difference, key_count, keys_in

_UNKNOWN_RING: Final = vec[i32]([-1] * 8)


@final
class MoveGenerator:
    """One configuration on numbered cells, which `toggle` changes and `list_moves` finds the moves of.

    With `constraints`, no move starts on a fixed square, or takes a second square outside the boxes.
    """

    def __init__(self, source: bytes, constraints: Constraints | None = None) -> None:
        self.constraints = constraints or Constraints([])
        self.is_outside = vec[u8]()
        self.outside: i64 = 0  # the number of squares outside the boxes
        self.keys = CellSet()  # the key of each numbered cell
        self.around = vec[i32]()  # the eight neighbours of each cell that has ever been full
        self.rings = vec[u8]()  # for each cell, a bit for each full neighbour
        self.slots = vec[i32]()  # for each cell, its index in `squares`, or -1 if it is empty
        self.squares = Stack()
        self.move_ids = Stack()  # the legal moves; `around[move_id]` is where a move ends
        self._entered, self._low = vec[i64](), vec[i64]()
        self._is_cut = vec[u8]()
        self._parents, self._untried = vec[i64](), vec[i64]()
        self.fixed = key_count(self.constraints.fixed)  # fixed squares come first in `squares`
        for key in keys_in(self.constraints.fixed + difference(source, self.constraints.fixed)):
            self.toggle(self.number(key))

    def number(self, key: i64) -> i64:
        """Return the number of the cell with this key, and give it one if it is new."""
        if self.keys.add(key):
            self.around = extend(self.around, _UNKNOWN_RING)
            self.rings = append(self.rings, 0)
            self.slots = append(self.slots, -1)
            self.is_outside = append(self.is_outside, u8(not self.constraints.holds(key)))
        return self.keys.place_of(key)

    def is_full(self, cell: i64) -> bool:
        return self.slots[cell] >= 0

    def toggle(self, cell: i64) -> None:
        """Empty a full cell, or fill an empty cell."""
        if self.is_full(cell):
            slot, last = self.slots[cell], self.squares.pop()
            self.squares.items[i64(slot)] = last
            self.slots[last] = slot
            self.slots[cell] = -1
            self.outside -= i64(self.is_outside[cell])
        else:
            self.outside += i64(self.is_outside[cell])
            self.slots[cell] = i32(self.squares.size)
            self.squares.push(cell)
        if self.around[8 * cell] < 0:
            for place in range(i64(8)):
                neighbour = self.number(self.keys.at(cell) + AROUND[place])
                self.around[8 * cell + place] = i32(neighbour)
        for place in range(i64(8)):
            self.rings[i64(self.around[8 * cell + place])] ^= u8(i64(1) << ((place + 4) & 7))

    def list_moves(self) -> None:
        """Fill `move_ids` with the legal moves. The moves of one square are consecutive."""
        squares, rings, move_ids = self.squares.items, self.rings, self.move_ids
        euler: i64 = 0
        for slot in range(self.squares.size):
            euler += EULER[i64(rings[squares[slot]])]
        # Without holes, the cut squares are exactly the squares with two or more gaps.
        has_holes = euler < 1
        if has_holes:
            self._find_cut_squares()
        while len(move_ids.items) < 8 * self.squares.size:
            move_ids.items = append(move_ids.items, 0)
        items, count = move_ids.items, i64(0)
        for slot in range(self.fixed, self.squares.size):
            square = squares[slot]
            ring = i64(rings[square])
            is_stable = self._is_cut[slot] == 0 if has_holes else GAPS[ring] <= 1
            allowed = ALLOWED[ring] * i64(is_stable)
            # Most squares have no moves or two. Always writing two avoids an unpredictable branch.
            while True:
                for _move in range(i64(2)):
                    items[count] = 8 * square + LOWEST[allowed]
                    count, allowed = count + i64(allowed != 0), allowed & (allowed - 1)
                if allowed == 0:
                    break
        move_ids.size = count
        if self.outside > 0:
            move_ids.clear()
            for at in range(count):
                if not self._takes_a_second_out(items[at]):
                    move_ids.push(items[at])

    def _takes_a_second_out(self, move_id: i64) -> bool:
        return (
            self.is_outside[move_id >> 3] == 0 and self.is_outside[i64(self.around[move_id])] != 0
        )

    def moves(self) -> list[tuple[int, int]]:
        """Return the moves in `move_ids`, each as the keys of its start and its end."""
        keys = self.keys
        return [
            (keys.at(move_id >> 3), keys.at(i64(self.around[move_id])))
            for move_id in self.move_ids.copy()
        ]

    def _find_cut_squares(self) -> None:
        """Fill `_is_cut` by Hopcroft and Tarjan's depth-first search.

        All arrays are indexed like `squares`. `_untried` has a bit for each edge that is still to be
        followed.
        """
        count, squares = self.squares.size, self.squares.items
        if len(self._low) == 0:
            self._entered, self._low = vec[i64]([0] * count), vec[i64]([0] * count)
            self._parents, self._untried = vec[i64]([0] * count), vec[i64]([0] * count)
            self._is_cut = vec[u8]([0] * count)
        entered, low, parents, untried = self._entered, self._low, self._parents, self._untried
        around, slots, is_cut = self.around, self.slots, self._is_cut
        for slot in range(count):
            entered[slot], is_cut[slot] = 0, 0
            untried[slot] = i64(self.rings[squares[slot]]) & 0x55
        entered[0] = low[0] = clock = i64(1)
        slot = 0
        while slot != 0 or untried[0] != 0:
            sides = untried[slot]
            if sides != 0:
                untried[slot] = sides & (sides - 1)
                other = i64(slots[i64(around[8 * squares[slot] + LOWEST[sides]])])
                if entered[other] != 0:
                    low[slot] = min(low[slot], entered[other])
                else:
                    clock += 1
                    entered[other] = low[other] = clock
                    untried[other] ^= i64(1) << (LOWEST[sides] ^ 4)
                    parents[other], slot = slot, other
            else:
                parent = parents[slot]
                low[parent] = min(low[parent], low[slot])
                if low[slot] >= entered[parent] and (parent != 0 or clock < count):
                    is_cut[parent] = 1
                slot = parent
