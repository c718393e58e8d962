"""Estimates of how many states each side of A* will keep, from which A* chooses a round's levels."""

import math

from slidesq.engine.exact import tuning
from slidesq.engine.exact.states import BACKWARD, FORWARD


class Forecast:
    """The numbers of states in the rounds so far, by side and level, extrapolated geometrically.

    With a level of at most the matching `bound`, a side keeps only the state at which it starts.
    """

    def __init__(self, bound: int) -> None:
        self._bound = bound
        self._counts: list[dict[int, int]] = [{bound: 1}, {bound: 1}]
        self._guesses: list[dict[int, int]] = [{}, {}]
        self.growth = tuning.FIRST_LEVEL_GROWTH  # the factor in states for one more level

    def guess(self, side: int, level: int, count: int) -> None:
        """Record an estimate from an unfinished round. It is used until the next call of `note`."""
        self._guesses[side][level] = count

    def note(self, levels: list[int], counts: list[int]) -> None:
        """Record the levels and the numbers of states of a finished round, and update the growth.

        The growth is measured over two levels or more, because odd and even levels grow differently.
        """
        self._guesses, factors = [{}, {}], []
        for known, level, count in zip(self._counts, levels, counts, strict=True):
            known[level] = count
            below = max((each for each in known if each <= level - 2), default=level)
            if known[below] >= tuning.LEAST_STATES_FOR_GROWTH and below < level:
                factors.append((count / known[below]) ** (1 / (level - below)))
        if factors:
            mean = math.prod(factors) ** (1 / len(factors))
            self.growth = min(max(mean, tuning.LEAST_LEVEL_GROWTH), tuning.MOST_LEVEL_GROWTH)

    def size(self, side: int, level: int) -> int:
        """Return the number of states that a side is expected to keep with this level."""
        counts = self._counts[side] | self._guesses[side]
        known = max(each for each in counts if each <= max(level, self._bound))
        beyond = min(max(level - known, 0), tuning.MOST_LEVELS_EXTRAPOLATED)
        return int(counts[known] * self.growth**beyond)

    def levels(self, value: int) -> list[int]:
        """Return the forward and backward level that should prove `value` with the fewest states."""
        total = 2 * value - 1
        highest = max(self._counts[FORWARD]), total - max(self._counts[BACKWARD])
        low = max(min(highest) - tuning.LEVEL_MARGIN, self._bound)
        high = min(max(highest) + tuning.LEVEL_MARGIN, total - self._bound)
        splits = ([level, total - level] for level in range(min(low, high), high + 1))
        return min(splits, key=lambda split: (self.cost(split), abs(split[0] - split[1])))

    def cost(self, levels: list[int]) -> int:
        return self.size(FORWARD, levels[FORWARD]) + self.size(BACKWARD, levels[BACKWARD])

    def increment(self, factor: float) -> int:
        """Return by how many moves the bound must rise for a round to grow by about this factor."""
        return max(1, int(math.log(factor, self.growth)))
