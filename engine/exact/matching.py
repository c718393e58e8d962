"""The matching bound from a search's loaded state to a fixed goal, and a potential that attains it.

As a heuristic, this bound is admissible and consistent, and no list of potentials is better. But it
needs an assignment problem for each state, which the checker would have to solve as well. So A* uses it
only to learn potentials.
"""

from typing import Final, final

from librt.vecs import append, vec
from mypy_extensions import i64, u8

from slidesq.engine.exact.move_generator import MoveGenerator
from slidesq.engine.grid.compass import distance
from slidesq.model.progress import report
from slidesq.model.stopping import checkpoint

_HUGE: Final = 1 << 60


@final
class _Points:
    """Cells with their dual variables (`levels`). They are numbered from 1 for the Hungarian method."""

    def __init__(self, most: i64) -> None:
        self.keys, self.levels = vec[i64]([0] * (most + 1)), vec[i64]([0] * (most + 1))
        self.count: i64 = 0

    def add(self, key: i64) -> None:
        self.count += 1
        self.keys[self.count], self.levels[self.count] = key, 0


@final
class MatchingBound:
    """A solver for the cheapest matching from the generator's current squares to the cells of `goal`.

    A *surplus* cell is full but not in the goal, and a *missing* cell is in the goal but empty.
    `count`, `surplus_at`, `missing_at` and `dual` describe the state of the last call of `solve`.
    """

    def __init__(self, generator: MoveGenerator, goal: vec[i64]) -> None:
        self.generator = generator
        self.goal = vec[i64]([generator.number(key) for key in goal])
        self.is_goal = vec[u8]([0] * len(generator.slots))
        for cell in self.goal:
            self.is_goal[cell] = 1
        most = len(self.goal)
        self.surplus, self.missing = _Points(most), _Points(most)
        self.costs = vec[i64]()  # a row for each surplus cell, a column for each missing cell
        self.mate = vec[i64]([0] * (most + 1))  # the row that is matched to each column
        self._least, self._previous = vec[i64]([0] * (most + 1)), vec[i64]([0] * (most + 1))

    def solve(self) -> i64:
        """Return the matching bound of the loaded state."""
        self._collect()
        count = self.missing.count
        for column in range(count + 1):
            self.mate[column] = 0
        for row in range(1, count + 1):
            self._assign(row)
            if count > 200:
                report("matching", int(row), int(count))
                checkpoint()
        total: i64 = 0
        for column in range(1, count + 1):
            total += self._cost(self.mate[column], column)
        return total

    def _collect(self) -> None:
        """Find the surplus cells, the missing cells and the distances between them."""
        generator, surplus, missing = self.generator, self.surplus, self.missing
        surplus.count = missing.count = 0
        for slot in range(len(self.goal)):
            square = generator.squares.items[slot]
            if square >= len(self.is_goal) or self.is_goal[square] == 0:
                surplus.add(generator.key(square))
            if not generator.is_full(self.goal[slot]):
                missing.add(generator.key(self.goal[slot]))
        count = missing.count
        while len(self.costs) < (count + 1) * (count + 1):
            self.costs = append(self.costs, 0)
        for row in range(1, count + 1):
            for column in range(1, count + 1):
                self.costs[row * count + column] = distance(surplus.keys[row], missing.keys[column])

    def _cost(self, row: i64, column: i64) -> i64:
        return self.costs[row * self.missing.count + column]

    def _assign(self, row: i64) -> None:
        """Match one more row, along a cheapest augmenting path that Dijkstra's algorithm finds."""
        count, mate, least, previous = self.missing.count, self.mate, self._least, self._previous
        highs, lows = self.surplus.levels, self.missing.levels
        # `least` has a column's tentative distance d, and the negative number ~d once d is final.
        for column in range(count + 1):
            least[column] = _HUGE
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
                        least[column], previous[column], known = offer, origin, offer
                    if known < reach or (known == reach and mate[column] == 0):
                        reach, last = known, column
        for column in range(count + 1):
            if least[column] < 0:
                highs[mate[column]] += reach - ~least[column]
                lows[column] += reach - ~least[column]
        while last != 0:
            mate[last] = mate[previous[last]]
            last = previous[last]

    def count(self) -> i64:
        """Return the number of surplus cells, which is also the number of missing cells."""
        return self.missing.count

    def surplus_at(self, at: i64) -> i64:
        return self.surplus.keys[at + 1]

    def missing_at(self, at: i64) -> i64:
        return self.missing.keys[at + 1]

    def dual(self) -> vec[i64]:
        """Return a potential that attains the bound, as a value for each cell of the goal.

        Each value is as low as possible. The potential then also suits states that lack other goal
        cells.
        """
        surplus, values = self.surplus, vec[i64]([-_HUGE] * len(self.goal))
        lowest: i64 = _HUGE
        for at in range(len(values)):
            key = self.generator.key(self.goal[at])
            for row in range(1, surplus.count + 1):
                offer = surplus.levels[row] - distance(key, surplus.keys[row])
                values[at] = max(values[at], offer)
            lowest = min(lowest, values[at])
        return vec[i64]([value - lowest for value in values])
