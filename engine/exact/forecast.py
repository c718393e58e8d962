"""How many states each side of a search will keep below a level, judging by the rounds so far."""

import math

from slidesq.engine.exact.states import BACKWARD, FORWARD

_FEW = 100  # states; so few say nothing of how the counts grow
_UNKNOWN_GROWTH, _LEAST_GROWTH, _MOST_GROWTH = 8.0, 1.2, 20.0


class Forecast:
    """Up to the level of the matching `bound`, a side keeps only its own end."""

    def __init__(self, bound: int) -> None:
        self._bound = bound
        self._counts: list[dict[int, int]] = [{bound: 1}, {bound: 1}]
        self._guesses: list[dict[int, int]] = [{}, {}]
        self.growth = _UNKNOWN_GROWTH  # the factor for one more level

    def guess(self, side: int, level: int, count: int) -> None:
        """For a side that is not done. It holds until a round is."""
        self._guesses[side][level] = count

    def note(self, levels: list[int], counts: list[int]) -> None:
        """A round is done. The growth is taken over two levels or more, as odd and even ones differ."""
        self._guesses, factors = [{}, {}], []
        for known, level, count in zip(self._counts, levels, counts, strict=True):
            known[level] = count
            below = max((each for each in known if each <= level - 2), default=level)
            if known[below] >= _FEW and below < level:
                factors.append((count / known[below]) ** (1 / (level - below)))
        if factors:
            self.growth = min(
                max(math.prod(factors) ** (1 / len(factors)), _LEAST_GROWTH), _MOST_GROWTH
            )

    def size(self, side: int, level: int) -> int:
        counts = self._counts[side] | self._guesses[side]
        known = max(each for each in counts if each <= max(level, self._bound))
        return int(counts[known] * self.growth ** min(max(level - known, 0), 30))

    def levels(self, value: int) -> list[int]:
        """The cheapest two that prove `value`."""
        total = 2 * value - 1
        highest = max(self._counts[FORWARD]), total - max(self._counts[BACKWARD])
        low, high = max(min(highest) - 2, self._bound), min(max(highest) + 2, total - self._bound)
        splits = ([level, total - level] for level in range(min(low, high), high + 1))
        return min(splits, key=lambda split: (self.cost(split), abs(split[0] - split[1])))

    def cost(self, levels: list[int]) -> int:
        return self.size(FORWARD, levels[FORWARD]) + self.size(BACKWARD, levels[BACKWARD])

    def step(self, factor: float) -> int:
        """By how much the value has to rise for a round to grow by about this factor."""
        return max(1, int(math.log(factor, self.growth)))
