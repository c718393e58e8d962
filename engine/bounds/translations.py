"""The matching bound over all translations of the target, which is placed by its origin.

Project both shapes on a line and match them there in sorted order: that *shadow* costs no more than
the true matching, and grows without end as the target moves along the line. The shadows on the two
axes therefore leave a finite window of origins. Within it, the origin with the lowest bound so far
is solved exactly, which also raises its neighbours' bounds, until the lowest is an exact one.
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

# Past these the bound stays true, but may lie below the least matching.
_MOST_ORIGINS = 250_000
_MOST_LISTED_CELLS = 300_000


class _Shadow:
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
    def __init__(self, source: Configuration, target: Configuration) -> None:
        self.source, self.target = source, target
        here, there = source.to_numpy(), target.placed_at(0, 0).to_numpy()
        self._shadows = [
            _Shadow(here @ line, there @ line) for line in ((1, 0), (0, 1), (1, 1), (1, -1))
        ]
        self.solved: dict[Cell, Matching] = {}

    def matching(self, origin: Cell) -> Matching:
        if origin not in self.solved:
            self.solved[origin] = cheapest_matching(self.source, self.target.placed_at(*origin))
        return self.solved[origin]

    def best_origin(self) -> Cell:
        """Of those solved so far."""
        return min(self.solved, key=lambda origin: (self.solved[origin].cost, origin))

    def window(self, value: int) -> tuple[Integers, Integers, Integers]:
        """The x, y and shadow bound of each origin where that bound is below `value`."""
        along_x, along_y, rising, falling = self._shadows
        grid = np.meshgrid(along_x.shifts_below(value), along_y.shifts_below(value), indexing="ij")
        xs, ys = grid[0].ravel(), grid[1].ravel()
        diagonal = (rising.costs(xs + ys) + falling.costs(xs - ys) + 1) // 2
        bounds = np.maximum(np.maximum(along_x.costs(xs), along_y.costs(ys)), diagonal)
        return xs[bounds < value], ys[bounds < value], bounds[bounds < value]

    def bound(self, limits: Limits | None = None) -> LowerBound:
        """A bound for all translations. `tight` says that some translation's matching meets it."""
        along_x, along_y = self._shadows[:2]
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
            steps = np.maximum(np.abs(xs - origin[0]), np.abs(ys - origin[1]))
            bounds = np.maximum(bounds, cost - len(self.source) * steps)
            value = min(value, cost)
        certificates = [(origin, self.solved[origin].certificate()) for origin in listed]
        is_tight = value == self.solved[self.best_origin()].cost
        return LowerBound(value, Placements(certificates, is_tight))

    def is_in_range(self, origin: Cell) -> bool:
        return origin == self._in_range(origin)

    def _in_range(self, origin: Cell) -> Cell:
        """The nearest origin at which the target's coordinates are within the limit."""
        box, (x, y) = self.target.box, origin
        return (
            max(-MAX_COORDINATE, min(x, MAX_COORDINATE - box.width + 1)),
            max(-MAX_COORDINATE, min(y, MAX_COORDINATE - box.height + 1)),
        )
