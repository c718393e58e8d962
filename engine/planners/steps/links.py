"""Paths that keep the squares connected while one of them leaves, from the earliest step on."""

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i32, i64

from slidesq.engine.grid.compass import SIDES
from slidesq.engine.grid.containers import CellSet, Heap, Stack
from slidesq.model.cells import key_at, key_count

EMPTY: Final = 0
# Cells that the searches of one pass may visit. Past that, a long cycle costs steps instead of time.
_CREDIT: Final = 10_000_000
_CREDIT_A_MOVE: Final = 300
_CREDIT_A_SEARCH: Final = 40


@final
class _Side:
    """A breadth-first search on numbered cells, which puts squares off that have yet to arrive."""

    def __init__(self, cells: i64) -> None:
        self.seen, self.parents = vec[i32]([0] * cells), vec[i32]([0] * cells)  # by which search
        self.queue, self.done, self.size = vec[i32]([0] * cells), i64(0), i64(0)
        self.late = Heap()

    def start(self, cell: i64, search: i32) -> None:
        self.seen[cell], self.parents[cell] = search, -1
        self.queue[0], self.done, self.size = i32(cell), 0, 1
        self.late.clear()

    def push(self, cell: i64) -> None:
        self.queue[self.size] = i32(cell)
        self.size += 1

    def is_stuck(self, step: i64) -> bool:
        while not self.late.is_empty() and self.late.least() <= step:
            self.push(self.late.pop())
        return self.done == self.size


@final
class Links:
    """For each square at rest, the first step that finds it `ready`, and how long it is `held`.

    It numbers the cells that are ever full. Number 0 stands for all others.
    """

    def __init__(self, source: bytes, moves: bytes) -> None:
        self._cells = CellSet()
        self._cells.add(0)
        for table in (source, moves):
            for index in range(key_count(table)):
                self._cells.add(key_at(table, index))
        count = self._cells.size()
        self._beside = vec[i32]([0] * (4 * count))
        for at in range(i64(4), 4 * count):
            self._beside[at] = i32(self._number(self._cells.at(at >> 2) + SIDES[at & 3]))
        self._one, self._other, self._paths = _Side(count), _Side(count), Stack()
        self._ready, self._held = vec[i32](), vec[i32]()
        self._search: i32 = 0
        self._credit_a_pass = _CREDIT + _CREDIT_A_MOVE * key_count(moves) // 2
        self.visited = self._until = i64(0)

    def start(self, squares: bytes) -> None:
        """A pass, from these."""
        count = self._cells.size()
        self._ready, self._held = vec[i32]([EMPTY] * count), vec[i32]([0] * count)
        self._one, self._other, self._search = _Side(count), _Side(count), 0
        for index in range(key_count(squares)):
            self.set_ready(key_at(squares, index), 1)
        self._until = self.visited + self._credit_a_pass

    def _number(self, cell: i64) -> i64:
        return max(self._cells.place_of(cell), i64(0))

    def ready(self, cell: i64) -> i64:
        return i64(self._ready[self._number(cell)])

    def set_ready(self, cell: i64, step: i64) -> None:
        self._ready[self._number(cell)] = i32(step)

    def held(self, square: i64) -> i64:
        return i64(self._held[self._number(square)])

    def hold(self, square: i64, step: i64) -> None:
        self._hold(self._number(square), step)

    def _hold(self, number: i64, step: i64) -> None:
        self._held[number] = max(self._held[number], i32(step))

    def join_neighbours(self, cell: i64, support: i64, step: i64) -> i64:
        """The first step from this one on in which those of the cell are joined, or -1 on giving up.

        A neighbour that arrives later brings a support of its own.
        """
        self._paths.clear()
        joined = place = i64(0)
        while place < 4:
            neighbour = cell + SIDES[place]
            is_there = EMPTY < self.ready(neighbour) <= step
            if is_there and neighbour != support and joined >> place & 1 == 0:
                step = self._join(self._number(neighbour), self._number(support), step)
                if step < 0:
                    return step
                joined, place = joined | i64(1) << place, -1
            place += 1
        for at in range(self._paths.size):
            self._hold(self._paths.items[at], step)
        return step

    def _join(self, start: i64, goal: i64, step: i64) -> i64:
        """From both ends in turn. A side that is stuck has to wait for the next square to arrive."""
        search = self._search = self._search + 1
        self._one.start(start, search)
        self._other.start(goal, search)
        self._until += _CREDIT_A_SEARCH
        side, facing = self._one, self._other
        while self.visited < self._until:
            if side.is_stuck(step):
                step = side.late.least()
            elif self._meets(side, facing, step):
                return step
            else:
                side, facing = facing, side
        return -1

    def _meets(self, side: _Side, facing: _Side, step: i64) -> bool:
        """Go one level further, and note the path if that reaches the other side."""
        ready, beside, search = self._ready, self._beside, self._search
        queue, seen, first, stop = side.queue, side.seen, side.done, side.size
        side.done, self.visited = stop, self.visited + stop - first
        for at in range(first, stop):
            for way in range(4 * i64(queue[at]), 4 * i64(queue[at]) + 4):
                cell = i64(beside[way])
                if ready[cell] != EMPTY and seen[cell] != search:
                    seen[cell], side.parents[cell] = search, queue[at]
                    if i64(ready[cell]) > step:
                        side.late.push(i64(ready[cell]), cell)
                    elif facing.seen[cell] == search:
                        self._note_path(side, cell)
                        self._note_path(facing, cell)
                        return True
                    else:
                        side.push(cell)
        return False

    def _note_path(self, side: _Side, cell: i64) -> None:
        """But for the side's start: that neighbour stays long enough, and the support is held."""
        while side.parents[cell] >= 0:
            self._paths.push(cell)
            cell = i64(side.parents[cell])
