"""The legal moves of a configuration that a search changes cell by cell.

Cells are numbered when they are first needed, so a search is not confined to a box. A *move id* is
2^`shift` × the number of the cell that the square leaves + the place of its direction, in
`compass.AROUND` or in `compass.CUBE_RINGS`. Cubes are called squares here too.
"""

from typing import final

from librt.vecs import append, extend, vec
from mypy_extensions import i32, i64, u8

from slidesq.engine.grid.compass import AROUND, CUBE_RINGS
from slidesq.engine.grid.constraints import Constraints
from slidesq.engine.grid.containers import CellSet, Stack, tiled
from slidesq.engine.grid.cuts import CutFinder
from slidesq.engine.grid.rings import (
    ALLOWED,
    CUBE_SIDES,
    EULER,
    GAPS,
    LOWEST,
    SQUARE_SIDES,
    cube_moves,
    lowest_bit,
)
from slidesq.model.cells import difference, key_at, key_count, keys_in


@final
class MoveGenerator:
    """One configuration on numbered cells, which `toggle` changes and `list_moves` finds the moves of.

    With `constraints`, no move starts on a fixed square, or takes a second square outside the boxes.
    """

    def __init__(self, source: bytes, constraints: Constraints | None = None) -> None:
        self.constraints = constraints or Constraints([])
        self.is_outside = vec[u8]()
        self.outside: i64 = 0  # the number of squares outside the boxes
        self.are_cubes = key_at(source, 0) < 0
        self.shift, self._directions = (i64(5), CUBE_RINGS) if self.are_cubes else (i64(3), AROUND)
        self._unknown_rings = vec[i32]([-1] * (1 << self.shift))
        self._keys = CellSet()  # the `tiled` key of each numbered cell
        self.around = vec[
            i32
        ]()  # 2^shift entries for each cell: its neighbours, if it was ever full
        self.rings = vec[i32]()  # for each cell, a bit for each full neighbour
        self.slots = vec[i32]()  # for each cell, its index in `squares`, or -1 if it is empty
        self.squares = Stack()
        self.move_ids = Stack()  # the legal moves; `around[move_id]` is where a move ends
        self._cuts = CutFinder(key_count(source))
        self.fixed = key_count(self.constraints.fixed)  # fixed squares come first in `squares`
        for key in keys_in(self.constraints.fixed + difference(source, self.constraints.fixed)):
            self.toggle(self.number(key))

    def number(self, key: i64) -> i64:
        """Return the number of the cell with this key, and give it one if it is new."""
        if self._keys.add(tiled(key)):
            self.around = extend(self.around, self._unknown_rings)
            self.rings = append(self.rings, 0)
            self.slots = append(self.slots, -1)
            self.is_outside = append(self.is_outside, u8(not self.constraints.holds(key)))
        return self._keys.place_of(tiled(key))

    def key(self, cell: i64) -> i64:
        return tiled(self._keys.at(cell))

    def ends(self, move_id: i64) -> tuple[i64, i64]:
        """Return the keys of the start and the end of a move."""
        return self.key(move_id >> self.shift), self.key(i64(self.around[move_id]))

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
        first = cell << self.shift
        if self.around[first] < 0:
            for place in range(len(self._directions)):
                neighbour = self.number(self.key(cell) + self._directions[place])
                self.around[first + place] = i32(neighbour)
        around, rings = self.around, self.rings
        for place in range(i64(8)):  # a loop of constant length is faster, and squares need no more
            rings[i64(around[first + place])] ^= i32(i64(1) << (place ^ 4))
        for place in range(i64(8), len(self._directions)):
            rings[i64(around[first + place])] ^= i32(i64(1) << (place ^ 4))

    def list_moves(self) -> None:
        """Fill `move_ids` with the legal moves. The moves of one square are consecutive."""
        move_ids = self.move_ids
        while len(move_ids.items) < len(self._directions) * self.squares.size:
            move_ids.items = append(move_ids.items, 0)
        move_ids.size = (
            self._list_moves_of_cubes() if self.are_cubes else self._list_moves_of_squares()
        )
        if self.outside > 0:
            count, move_ids.size = move_ids.size, 0
            for at in range(count):
                if not self._takes_a_second_out(move_ids.items[at]):
                    move_ids.push(move_ids.items[at])

    def _list_moves_of_squares(self) -> i64:
        """Write the legal moves into `move_ids.items`, ignoring the boxes, and return their number."""
        squares, rings = self.squares.items, self.rings
        euler: i64 = 0
        for slot in range(self.squares.size):
            euler += EULER[i64(rings[squares[slot]])]
        # Without holes, the cut squares are exactly the squares with two or more gaps.
        has_holes = euler < 1
        if has_holes:
            self._find_cut_squares(SQUARE_SIDES)
        items, is_cut, count = self.move_ids.items, self._cuts.is_cut, i64(0)
        for slot in range(self.fixed, self.squares.size):
            square = squares[slot]
            ring = i64(rings[square])
            is_stable = is_cut[slot] == 0 if has_holes else GAPS[ring] <= 1
            allowed = ALLOWED[ring] * i64(is_stable)
            # Most squares have no moves or two. Always writing two avoids an unpredictable branch.
            while True:
                for _move in range(i64(2)):
                    items[count] = 8 * square + LOWEST[allowed]
                    count, allowed = count + i64(allowed != 0), allowed & (allowed - 1)
                if allowed == 0:
                    break
        return count

    def _list_moves_of_cubes(self) -> i64:
        """Do the same for cubes. Holes do not tell much here, so this always finds the cut cubes."""
        self._find_cut_squares(CUBE_SIDES)
        items, is_cut, count = self.move_ids.items, self._cuts.is_cut, i64(0)
        for slot in range(self.fixed, self.squares.size):
            cube = self.squares.items[slot]
            allowed = cube_moves(i64(self.rings[cube])) * i64(is_cut[slot] == 0)
            while allowed != 0:
                items[count] = 32 * cube + lowest_bit(allowed)
                count, allowed = count + 1, allowed & (allowed - 1)
        return count

    def _takes_a_second_out(self, move_id: i64) -> bool:
        start, end = move_id >> self.shift, i64(self.around[move_id])
        return self.is_outside[start] == 0 and self.is_outside[end] != 0

    def moves(self) -> list[tuple[int, int]]:
        """Return the moves in `move_ids`, each as the keys of its start and its end."""
        return [self.ends(move_id) for move_id in self.move_ids.copy()]

    def _find_cut_squares(self, places: i64) -> None:
        """Run the finder of cut squares, whose arrays are indexed like `squares`."""
        squares, sides = self.squares.items, self._cuts.sides
        for slot in range(self.squares.size):
            sides[slot] = i64(self.rings[squares[slot]]) & places
        self._cuts.run(squares, self.around, self.slots, self.shift)
