"""The least matching bound over all translations of the target. A translation is named by its origin.

Project both shapes onto a line, and match them there in sorted order. This costs no more than the true
matching, and the cost grows without limit as the target moves along the line. The projections onto the
two axes therefore leave only a finite *window* of origins to consider.

Each origin in the window has a lower bound. The search computes the matching for the origin with the
lowest bound, which also raises the bounds of nearby origins. It repeats this until the lowest bound is
the cost of a matching.
"""

from bisect import bisect_left

import numpy as np
from numpy.typing import NDArray

from slidesq.engine.bounds.matching import Matching, cheapest_matching
from slidesq.model.certificates import LowerBound, Placements
from slidesq.model.configuration import Cell, Configuration
from slidesq.model.limits import MAX_COORDINATE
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
        self._projections = [
            _Projection(here @ line, there @ line) for line in ((1, 0), (0, 1), (1, 1), (1, -1))
        ]
        self.solved: dict[Cell, Matching] = {}

    def matching(self, origin: Cell) -> Matching:
        if origin not in self.solved:
            self.solved[origin] = cheapest_matching(self.source, self.target.placed_at(*origin))
        return self.solved[origin]

    def best_origin(self) -> Cell:
        """Return the origin with the cheapest matching among the origins solved so far."""
        return min(self.solved, key=lambda origin: (self.solved[origin].cost, origin))

    def window(self, value: int) -> tuple[Integers, Integers, Integers]:
        """Return the x, the y and the bound by projection of each origin whose bound is below `value`."""
        along_x, along_y, rising, falling = self._projections
        grid = np.meshgrid(along_x.shifts_below(value), along_y.shifts_below(value), indexing="ij")
        xs, ys = grid[0].ravel(), grid[1].ravel()
        diagonal = (rising.costs(xs + ys) + falling.costs(xs - ys) + 1) // 2
        bounds = np.maximum(np.maximum(along_x.costs(xs), along_y.costs(ys)), diagonal)
        return xs[bounds < value], ys[bounds < value], bounds[bounds < value]

    def bound(self, limits: Limits | None = None) -> LowerBound:
        """Return a bound for all translations. It is `tight` if some origin's matching attains it."""
        along_x, along_y = self._projections[:2]
        value = self.matching(self._in_range((along_x.median, along_y.median))).cost

        def window_size(limit: int) -> int:
            return len(along_x.shifts_below(limit)) * len(along_y.shifts_below(limit))

        if window_size(value) > _MOST_ORIGINS:
            value = bisect_left(range(value), _MOST_ORIGINS, key=window_size) - 1
        xs, ys, bounds = self.window(value)
        listed: list[Cell] = []
        while len(bounds) and bounds.min() < value:
            lowest = int(bounds.argmin())
            origin = int(xs[lowest]), int(ys[lowest])
            cells = sum(len(self.solved[each].potential) for each in listed)
            is_spent = cells > _MOST_LISTED_CELLS or (limits and limits.is_overdue())
            if is_spent or not self.is_in_range(origin):
                value = int(bounds[lowest])
                break
            report("trying translations", len(listed))
            checkpoint()
            cost = self.matching(origin).cost
            listed.append(origin)
            distances = np.maximum(np.abs(xs - origin[0]), np.abs(ys - origin[1]))
            bounds = np.maximum(bounds, cost - len(self.source) * distances)
            value = min(value, cost)
        certificates = [(origin, self.solved[origin].certificate()) for origin in listed]
        is_tight = value == self.solved[self.best_origin()].cost
        return LowerBound(value, Placements(certificates, is_tight))

    def is_in_range(self, origin: Cell) -> bool:
        return origin == self._in_range(origin)

    def _in_range(self, origin: Cell) -> Cell:
        """Return the nearest origin at which the target's coordinates are within the limit."""
        box, (x, y) = self.target.box, origin
        return (
            max(-MAX_COORDINATE, min(x, MAX_COORDINATE - box.width + 1)),
            max(-MAX_COORDINATE, min(y, MAX_COORDINATE - box.height + 1)),
        )
