"""The matching bound from the loaded state to a fixed goal, and how each move changes it.

It is admissible, and consistent: one move changes it by at most 1. One assignment problem is solved
for a state. A move from a to b then adds a surplus at b and a shortfall at a, so the new cost is the
old one plus the cheapest alternating path from b to a. With the dual potential φ, that is
φ(b) − φ(a) plus the path's slack; and as the direct step costs 1, slack above 2 never matters.
"""

from typing import Final, final

from librt.vecs import append, vec
from mypy_extensions import i64, u8

from slidesq.engine.exact.arena import Arena
from slidesq.engine.grid.containers import Stack
from slidesq.model.cells import keys_in, x_of, y_of
from slidesq.model.progress import report

_HUGE: Final = 1 << 60


@final
class _Points:
    """Cells, numbered from 1 as the Hungarian method likes them, each with its potential."""

    def __init__(self, most: i64) -> None:
        self.xs, self.ys = vec[i64]([0] * (most + 1)), vec[i64]([0] * (most + 1))
        self.levels = vec[i64]([0] * (most + 1))
        self.count: i64 = 0

    def add(self, key: i64) -> None:
        self.count += 1
        self.xs[self.count], self.ys[self.count] = x_of(key), y_of(key)
        self.levels[self.count] = 0

    def distance(self, point: i64, x: i64, y: i64) -> i64:
        dx, dy = self.xs[point] - x, self.ys[point] - y
        return max(max(dx, -dx), max(dy, -dy))


@final
class MatchingBound:
    def __init__(self, arena: Arena, goal: bytes) -> None:
        self.arena = arena
        self.goal = vec[i64]([arena.number(key) for key in keys_in(goal)])
        self.is_goal = vec[u8]([0] * arena.keys.size())
        for cell in self.goal:
            self.is_goal[cell] = 1
        most = len(self.goal)
        self.surplus, self.missing = _Points(most), _Points(most)
        self.costs = vec[i64]()  # row by row: from each surplus cell to each missing one
        self.mate = vec[i64]([0] * (most + 1))  # the surplus cell that fills a missing one
        self.onward = vec[i64]([0] * (most + 1))  # from each missing cell to the lifted square
        self._least, self._way = vec[i64]([0] * (most + 1)), vec[i64]([0] * (most + 1))
        self._pending = Stack()

    def solve(self) -> i64:
        """The bound for the loaded state."""
        self._collect()
        count = self.missing.count
        for column in range(count + 1):
            self.mate[column] = 0
        for row in range(1, count + 1):
            self._assign(row)
            if count > 200:
                report("matching", int(row), int(count))
        total: i64 = 0
        for column in range(1, count + 1):
            total += self._cost(self.mate[column], column)
        return total

    def _collect(self) -> None:
        arena, surplus, missing = self.arena, self.surplus, self.missing
        surplus.count = missing.count = 0
        for slot in range(len(self.goal)):
            square = arena.squares.items[slot]
            if square >= len(self.is_goal) or self.is_goal[square] == 0:
                surplus.add(arena.keys.at(square))
            if not arena.is_full(self.goal[slot]):
                missing.add(arena.keys.at(self.goal[slot]))
        count = missing.count
        while len(self.costs) < (count + 1) * (count + 1):
            self.costs = append(self.costs, 0)
        for row in range(1, count + 1):
            x, y = surplus.xs[row], surplus.ys[row]
            for column in range(1, count + 1):
                self.costs[row * count + column] = missing.distance(column, x, y)

    def _cost(self, row: i64, column: i64) -> i64:
        return self.costs[row * self.missing.count + column]

    def _assign(self, row: i64) -> None:
        """One phase of the Hungarian method: a cheapest augmenting path, by Dijkstra's search."""
        count, mate, least, way = self.missing.count, self.mate, self._least, self._way
        highs, lows = self.surplus.levels, self.missing.levels
        for column in range(count + 1):
            least[column] = _HUGE  # while open; once reached, the complement of its distance
        mate[0] = row
        last: i64 = 0
        reach: i64 = 0
        while mate[last] != 0:
            least[last] = ~reach
            origin, base = last, reach - highs[mate[last]]
            start, reach = mate[last] * count, i64(_HUGE)
            for column in range(1, count + 1):
                known = least[column]
                if known >= 0:
                    offer = base + self.costs[start + column] + lows[column]
                    if offer < known:
                        least[column], way[column], known = offer, origin, offer
                    if known < reach or (known == reach and mate[column] == 0):
                        reach, last = known, column
        for column in range(count + 1):
            if least[column] < 0:
                highs[mate[column]] += reach - ~least[column]
                lows[column] += reach - ~least[column]
        while last != 0:
            mate[last] = mate[way[last]]
            last = way[last]

    def lift(self, key: i64) -> None:
        """Prepare `change` for the moves of one square: find the cheapest ways that end at it."""
        count, onward, lows = self.missing.count, self.onward, self.missing.levels
        x, y, pending = x_of(key), y_of(key), self._pending
        floor: i64 = _HUGE  # minus the least value that φ can have at the square
        for column in range(1, count + 1):
            row = self.mate[column]
            onward[column] = self.surplus.distance(row, x, y) - self.surplus.levels[row]
            floor = min(floor, onward[column])
        for column in range(1, count + 1):
            if onward[column] < floor + 2:
                pending.push(column)
        while pending.size > 0:
            later = pending.pop()
            for column in range(1, count + 1):
                row = self.mate[column]
                offer = (
                    onward[later] + self._cost(row, later) + lows[later] - self.surplus.levels[row]
                )
                if offer < min(onward[column], floor + 2):
                    onward[column] = offer
                    pending.push(column)

    def change(self, key: i64) -> i64:
        """−1, 0 or 1: what the lifted square adds to the bound by moving to this cell."""
        missing, x, y = self.missing, x_of(key), y_of(key)
        least: i64 = 1
        for column in range(1, missing.count + 1):
            least = min(
                least, missing.distance(column, x, y) + missing.levels[column] + self.onward[column]
            )
        return least
