"""Ordering the moves of parallel steps so that they can be made one at a time.

The backbone supports every move of a step. So a move has to wait only for the moves that are in its
way: a move that starts in its end cell or its middle cell, and a move that passes through its end cell.
In a legal step of squares, moves wait for each other in a cycle only in a *closed train*, where each
square takes the place of the next. A closed train changes nothing, and is left out. Cubes can also wait
in other cycles. No order is legal then, and the checker rejects the one that is returned.
"""

from typing import final

from librt.strings import BytesWriter, write_i64_le
from librt.vecs import vec
from mypy_extensions import i64

from slidesq.engine.grid.compass import corners
from slidesq.engine.grid.containers import ModuleMap, Stack
from slidesq.model.cells import key_at, keys_in
from slidesq.model.moves import Moves
from slidesq.model.progress import report
from slidesq.model.stopping import checkpoint


@final
class Serialiser:
    """An order in which the moves of a schedule can be made one at a time.

    `order` holds the indexes of all moves that are not in one of the closed `trains`. The moves of an
    illegal step are ordered too, but the result may be illegal.
    """

    def __init__(self, source: bytes, moves: bytes, steps: tuple[int, ...]) -> None:
        self.order = Stack()
        self.trains: list[list[int]] = []
        self._moves, self._full = moves, ModuleMap()
        # For each cell, 1 + the index of the last move that left it, or that passed through it.
        self._leaving, self._passing = ModuleMap(), ModuleMap()
        for square in keys_in(source):
            self._full.set(square, 1)
        first: i64 = 0
        for count in steps:
            if first >> 16 != (first + count) >> 16:
                report("splitting steps into single moves", int(first))
                checkpoint()
            self._add_step(first, count)
            first += count

    def moves(self) -> Moves:
        table = BytesWriter()
        for move in self.order.copy():
            write_i64_le(table, self._start(move))
            write_i64_le(table, self._end(move))
        return Moves.from_table(table.getvalue())

    def _start(self, move: i64) -> i64:
        return key_at(self._moves, 2 * move)

    def _end(self, move: i64) -> i64:
        return key_at(self._moves, 2 * move + 1)

    def _add_step(self, first: i64, count: i64) -> None:
        for move in range(first, first + count):
            self._full.set(self._start(move), 0)
            self._leaving.set(self._start(move), move + 1)
        middles = vec[i64]([self._middle(move) for move in range(first, first + count)])
        for at in range(count):
            self._full.set(self._end(first + at), 1)
            if middles[at] != 0:
                self._passing.set(middles[at], first + at + 1)
        # Each move waits for up to three moves, given by their index in the step. Negative means none.
        awaited = vec[i64]([-1] * (3 * count))
        for at in range(count):
            awaited[3 * at] = self._leaving.get(self._end(first + at)) - 1 - first
            awaited[3 * at + 1] = self._passing.get(self._end(first + at)) - 1 - first
            if middles[at] != 0:
                awaited[3 * at + 2] = self._leaving.get(middles[at]) - 1 - first
        self._add_in_order(first, awaited, self._find_trains(first, awaited))

    def _middle(self, move: i64) -> i64:
        """Return the middle cell of a convex transition, or 0 for a slide."""
        one, other = corners(self._start(move), self._end(move))
        if one == self._start(move) or other == self._start(move):
            return 0
        return one if self._full.get(one) == 0 else other

    def _find_trains(self, first: i64, awaited: vec[i64]) -> vec[i64]:
        """Add the step's closed trains to `trains`. Return 1 for each move in a train, else 0."""
        count = len(awaited) // 3
        found_from, is_closed = vec[i64]([-1] * count), vec[i64]([0] * count)
        for origin in range(count):
            at = origin
            while at >= 0 and found_from[at] < 0:
                found_from[at], at = origin, awaited[3 * at]
            if at >= 0 and found_from[at] == origin:
                self.trains.append([])
                while is_closed[at] == 0:
                    self.trains[-1].append(int(first + at))
                    is_closed[at], at = 1, awaited[3 * at]
        return is_closed

    def _add_in_order(self, first: i64, awaited: vec[i64], is_taken: vec[i64]) -> None:
        """Append the step's moves to `order`, each after the moves that it waits for.

        The search is depth-first. A stack entry is 4 × a move + the number of its waits already
        handled.
        """
        path = Stack()
        for origin in range(len(is_taken)):
            if is_taken[origin] == 0:
                is_taken[origin] = 1
                path.push(4 * origin)
            while path.size > 0:
                entry = path.pop()
                if entry & 3 == 3:
                    self.order.push(first + (entry >> 2))
                    continue
                path.push(entry + 1)
                other = awaited[3 * (entry >> 2) + (entry & 3)]
                if other >= 0 and is_taken[other] == 0:
                    is_taken[other] = 1
                    path.push(4 * other)
