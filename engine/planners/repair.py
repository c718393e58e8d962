"""Repairing another program's illegal moves, as in the paper's appendix "Illegal moves in MSDP".

The moves are split into *walks*, in which each move starts where the previous move ended. Two kinds of
cell are dropped from a walk: the middle cells of convex transitions, and cells that cannot be reached.
Shortest legal walks join the remaining cells. If the last cell of a walk is dropped, the square waits
at the last cell that it reached. It continues from there when a later walk starts at the dropped cell.
"""

from typing import Any

from mypy_extensions import i64

from slidesq.engine.grid.compass import AROUND, distance, share_edge
from slidesq.engine.grid.containers import CellSet, Stack
from slidesq.engine.grid.shape import Shape
from slidesq.engine.planners.journal import Journal
from slidesq.model.cells import cell_of, key_at, key_count
from slidesq.model.errors import ImpossibleError


class Repair:
    """The repair of one sequence of moves. After `run`, `journal` holds the legal moves.

    `changes` lists each change, with the number of the given move that it concerns. If the caller has
    reordered the moves, `numbers` gives their original numbers.
    """

    def __init__(
        self, source: bytes, moves: bytes, fixed: bytes = b"", numbers: list[int] | None = None
    ) -> None:
        self.shape, self.moves, self.journal = Shape(source, fixed), moves, Journal()
        self._numbers = numbers
        self.changes: list[dict[str, Any]] = []
        # For each dropped last cell of a walk: where its square really is, and the move's number.
        self._waiting: dict[int, tuple[int, int]] = {}
        self._seen, self._came_from = CellSet(), Stack()
        self.journal.begin("repair")

    def run(self) -> None:
        """Repair all walks. Raise ImpossibleError if a move cannot be repaired."""
        first: i64 = 0
        count = key_count(self.moves) // 2
        for index in range(1, count + 1):
            if index == count or key_at(self.moves, 2 * index) != self._end(index - 1):
                self._repair_walk(first, index)
                first = index
        for claimed, (_, move) in self._waiting.items():
            raise ImpossibleError(
                f"move {move} cannot be repaired: no legal walk leads to {cell_of(claimed)}, "
                "and no later move continues from that cell"
            )

    def _number(self, index: i64) -> int:
        return int(index) + 1 if self._numbers is None else self._numbers[index]

    def _end(self, index: i64) -> i64:
        return key_at(self.moves, 2 * index + 1)

    def _repair_walk(self, first: i64, stop: i64) -> None:
        claimed = key_at(self.moves, 2 * first)
        cell: i64 = self._waiting.pop(claimed)[0] if claimed in self._waiting else claimed
        cause = None
        if not self.shape.is_full(cell):
            cause = "there is no square at {}"
        elif self.shape.is_fixed(cell):
            cause = "the square at {} is fixed"
        elif self.shape.size == 1 or not self.shape.is_stable(cell):
            cause = "the square at {} cannot move: it is alone, or the others fall apart without it"
        if cause is not None:
            raise ImpossibleError(
                f"move {self._number(first)} cannot be repaired: " + cause.format(cell_of(cell))
            )
        self.shape.lift(cell)
        for index in range(first, stop):
            goal = self._end(index)
            if self._is_middle(cell, index, stop):
                self._note("dropped-middle", index, goal)
            elif self._walk(cell, goal, index):
                cell = goal
            else:
                self._note("dropped-unreachable", index, goal)
        self.shape.place(cell)
        if cell != self._end(stop - 1):
            if self._end(stop - 1) in self._waiting:
                raise ImpossibleError(
                    f"move {self._number(stop - 1)} cannot be repaired: it ends at "
                    f"{cell_of(self._end(stop - 1))}, and so does an earlier move of another square"
                )
            self._waiting[self._end(stop - 1)] = cell, self._number(stop - 1)

    def _is_move(self, start: i64, end: i64) -> bool:
        return distance(start, end) == 1 and self.shape.allows(start, end - start)

    def _is_middle(self, start: i64, index: i64, stop: i64) -> bool:
        """Return whether the move at `index` is the first half of a convex transition from `start`.

        A legal slide does not count as a first half if the walk continues from its end with a legal
        move or with a convex transition in two halves.
        """
        if index + 1 >= stop:
            return False
        cell, end = self._end(index), self._end(index + 1)
        is_corner = share_edge(start, cell) and share_edge(cell, end)
        if not is_corner or self.shape.is_full(cell) or not self._is_move(start, end):
            return False
        goes_on = self._is_move(cell, end) or self._is_middle(cell, index + 1, min(stop, index + 3))
        return not (self._is_move(start, cell) and goes_on)

    def _walk(self, start: i64, goal: i64, index: i64) -> bool:
        """Record a shortest legal walk of the lifted square, if there is one."""
        if self._is_move(start, goal):
            self.journal.record(start, goal)
            return True
        if self.shape.is_full(goal) or self.shape.degree(goal) == 0:
            return False
        seen, came_from = self._seen, self._came_from
        seen.clear()
        came_from.clear()
        seen.add(goal)  # searching backwards lets the path be read off forwards
        came_from.push(goal)
        place: i64 = 0
        while place < seen.size() and not seen.has(start):
            for step in AROUND:
                if self.shape.allows(seen.at(place), step) and seen.add(seen.at(place) + step):
                    came_from.push(seen.at(place))
            place += 1
        if not seen.has(start):
            return False
        before = self.journal.count
        while start != goal:
            onward = came_from.items[seen.place_of(start)]
            self.journal.record(start, onward)
            start = onward
        self._note("joined", index, goal)
        self.changes[-1]["moves"] = int(self.journal.count - before)
        return True

    def _note(self, change: str, index: i64, cell: i64) -> None:
        self.changes.append(
            {"move": self._number(index), "change": change, "cell": list(cell_of(cell))}
        )
