"""The least matching bound over all translations of the target. A translation is named by its origin.

Project both shapes onto a line, and match them there in sorted order. This costs no more than the true
matching, and the cost grows without limit as the target moves along the line. The projections onto the
axes therefore leave only a finite *window* of origins to consider.

Each origin in the window has a lower bound. The search computes the matching for the origin with the
lowest bound, which also raises the bounds of nearby origins. It repeats this until the lowest bound is
the cost of a matching.
"""

from bisect import bisect_left
from itertools import product
from math import prod

import numpy as np
from numpy.typing import NDArray

from slidesq.engine.bounds.matching import Matching, cheapest_matching
from slidesq.model.certificates import LowerBound, Placements
from slidesq.model.configuration import Configuration
from slidesq.model.lattice import Cell
from slidesq.model.progress import report
from slidesq.model.stopping import Limits, checkpoint

Integers = NDArray[np.int64]

# Limits on the origins in the window and on the cells in the certificate. If one is reached, the bound
# is still true, but may be below the cost of the cheapest matching.
_MOST_ORIGINS = 250_000
_MOST_LISTED_CELLS = 300_000


class _Projection:
    """The cost of matching two sets of points on a line, as a function of the target's shift."""

    def __init__(self, source: Integers, target: Integers) -> None:
        self.gaps = np.sort(np.sort(source) - np.sort(target))
        self.median = int(self.gaps[len(self.gaps) // 2])
        self.gaps -= self.median
        self.sums = np.concatenate([[0], np.cumsum(self.gaps)])

    def costs(self, shifts: Integers) -> Integers:
        shifts = shifts - self.median
        below = np.searchsorted(self.gaps, shifts)
        under = shifts * below - self.sums[below]
        over = self.sums[-1] - self.sums[below] - shifts * (len(self.gaps) - below)
        return np.asarray(under + over, dtype=np.int64)

    def shifts_below(self, value: int) -> Integers:
        reach = value // len(self.gaps) + int(np.abs(self.gaps).max()) + 1
        shifts = np.arange(self.median - reach, self.median + reach + 1)
        return shifts[self.costs(shifts) < value]


class Translations:
    """The matchings from a source to translations of a target. `solved` caches them by origin."""

    def __init__(self, source: Configuration, target: Configuration) -> None:
        self.source, self.target = source, target
        here, there = source.to_numpy(), target.placed_at(0, 0).to_numpy()
        self._axes = np.eye(source.dimension, dtype=np.int64).tolist()
        self._diagonals = [[1, *signs] for signs in product((1, -1), repeat=source.dimension - 1)]
        self._onto = {
            tuple(line): _Projection(here @ line, there @ line)
            for line in self._axes + self._diagonals
        }
        self.solved: dict[Cell, Matching] = {}

    def matching(self, origin: Cell) -> Matching:
        if origin not in self.solved:
            self.solved[origin] = cheapest_matching(self.source, self.target.placed_at(*origin))
        return self.solved[origin]

    def best_origin(self) -> Cell:
        """Return the origin with the cheapest matching among the origins solved so far."""
        return min(self.solved, key=lambda origin: (self.solved[origin].cost, origin))

    def _shifts_below(self, value: int) -> list[Integers]:
        return [self._onto[tuple(axis)].shifts_below(value) for axis in self._axes]

    def window(self, value: int) -> tuple[Integers, Integers]:
        """Return the origins whose bound by projection is below `value`, as rows, and those bounds."""
        grid = np.meshgrid(*self._shifts_below(value), indexing="ij")
        origins = np.stack([each.ravel() for each in grid], axis=1)
        axes, diagonals = (
            np.array([self._onto[tuple(line)].costs(origins @ line) for line in lines])
            for lines in (self._axes, self._diagonals)
        )
        # A move changes the axes by at most 2 in total, and the diagonals by at most 1 on average.
        sums = np.maximum(-(-axes.sum(axis=0) // 2), -(-diagonals.sum(axis=0) // len(diagonals)))
        bounds = np.maximum(axes.max(axis=0), sums)
        return origins[bounds < value], bounds[bounds < value]

    def bound(self, limits: Limits | None = None) -> LowerBound:
        """Return a bound for all translations. It is `tight` if some origin's matching attains it."""
        medians = tuple(self._onto[tuple(axis)].median for axis in self._axes)
        value = self.matching(self._in_range(medians)).cost

        def window_size(limit: int) -> int:
            return prod(map(len, self._shifts_below(limit)))

        if window_size(value) > _MOST_ORIGINS:
            value = bisect_left(range(value), _MOST_ORIGINS, key=window_size) - 1
        origins, bounds = self.window(value)
        listed: list[Cell] = []
        while len(bounds) and bounds.min() < value:
            lowest = int(bounds.argmin())
            origin = tuple(origins[lowest].tolist())
            cells = sum(len(self.solved[each].potential) for each in listed)
            is_spent = cells > _MOST_LISTED_CELLS or (limits and limits.is_overdue())
            if is_spent or not self.is_in_range(origin):
                value = int(bounds[lowest])
                break
            report("trying translations", len(listed))
            checkpoint()
            cost = self.matching(origin).cost
            listed.append(origin)
            gaps = np.abs(origins - origin)
            distances = np.maximum(gaps.max(axis=1), (gaps.sum(axis=1) + 1) // 2)
            bounds = np.maximum(bounds, cost - len(self.source) * distances)
            value = min(value, cost)
        certificates = [(origin, self.solved[origin].certificate()) for origin in listed]
        is_tight = value == self.solved[self.best_origin()].cost
        return LowerBound(value, Placements(certificates, is_tight))

    def is_in_range(self, origin: Cell) -> bool:
        return origin == self._in_range(origin)

    def _in_range(self, origin: Cell) -> Cell:
        """Return the nearest origin at which the target's coordinates are within the limit."""
        limit, sides = self.target.lattice.max_coordinate, self.target.box.size
        return tuple(
            max(-limit, min(at, limit - side + 1)) for at, side in zip(origin, sides, strict=True)
        )
