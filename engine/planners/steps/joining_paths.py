"""The scheduler's search for paths that keep a square's neighbours connected when the square leaves."""

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i32, i64

from slidesq.engine.grid.compass import SIDES
from slidesq.engine.grid.containers import CellSet, Heap, Stack
from slidesq.model.cells import key_at, key_count

EMPTY: Final = 0
# The credit is the number of cells that the searches of one pass may visit. When it runs out, a move
# waits for all earlier moves. So a long cycle costs steps instead of time.
_CREDIT: Final = 10_000_000
_CREDIT_PER_MOVE: Final = 300
_CREDIT_PER_SEARCH: Final = 40


@final
class _HalfSearch:
    """One half of a bidirectional breadth-first search on numbered cells.

    `seen` holds the number of the last search that saw each cell. A square that arrives only in a later
    step waits in the heap `late`.
    """

    def __init__(self, cells: i64) -> None:
        self.seen, self.parents = vec[i32]([0] * cells), vec[i32]([0] * cells)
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
        """Queue the waiting squares that are ready by `step`, and return whether the queue is empty."""
        while not self.late.is_empty() and self.late.least() <= step:
            self.push(self.late.pop())
        return self.done == self.size


@final
class JoiningPaths:
    """The squares at rest during one pass of the scheduler, and the search for paths through them.

    For each square, `ready` is the first step at whose start the square is in its cell, and `held` is
    the first step in which it may leave. The cells that are ever full are numbered from 1. All other
    cells share the number 0.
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
        self._one, self._other, self._path_cells = _HalfSearch(count), _HalfSearch(count), Stack()
        self._ready, self._held = vec[i32](), vec[i32]()
        self._search: i32 = 0
        self._credit_per_pass = _CREDIT + _CREDIT_PER_MOVE * key_count(moves) // 2
        self.visited = self._until = i64(0)

    def start(self, squares: bytes) -> None:
        """Begin a pass from the configuration `squares`."""
        count = self._cells.size()
        self._ready, self._held = vec[i32]([EMPTY] * count), vec[i32]([0] * count)
        self._one, self._other, self._search = _HalfSearch(count), _HalfSearch(count), 0
        for index in range(key_count(squares)):
            self.set_ready(key_at(squares, index), 1)
        self._until = self.visited + self._credit_per_pass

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
        """Return the first step, from `step` on, in which paths join the cell's neighbours to `support`.

        The squares on these paths are held until that step. A neighbour that arrives later needs no
        path, because it has its own support. Return -1 if the search runs out of credit.
        """
        self._path_cells.clear()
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
        for at in range(self._path_cells.size):
            self._hold(self._path_cells.items[at], step)
        return step

    def _join(self, start: i64, goal: i64, step: i64) -> i64:
        """Search from both ends in turn, and return the step in which a path exists, or -1.

        If one half of the search is stuck, the step advances to the arrival of its next waiting square.
        """
        search = self._search = self._search + 1
        self._one.start(start, search)
        self._other.start(goal, search)
        self._until += _CREDIT_PER_SEARCH
        side, facing = self._one, self._other
        while self.visited < self._until:
            if side.is_stuck(step):
                step = side.late.least()
            elif self._meets(side, facing, step):
                return step
            else:
                side, facing = facing, side
        return -1

    def _meets(self, side: _HalfSearch, facing: _HalfSearch, step: i64) -> bool:
        """Extend `side` by one level. If it reaches `facing`, record the path and return True."""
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

    def _note_path(self, side: _HalfSearch, cell: i64) -> None:
        """Record the path from `cell` back to the start of `side`, but without that start.

        The start needs no holding here: a neighbour stays long enough, and the scheduler holds the
        support.
        """
        while side.parents[cell] >= 0:
            self._path_cells.push(cell)
            cell = i64(side.parents[cell])
