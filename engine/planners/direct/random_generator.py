"""Fast pseudo-random numbers that are the same on every machine."""

from typing import final

from librt.vecs import vec
from mypy_extensions import i64


@final
class RandomGenerator:
    """Park and Miller's linear congruential generator, with a fixed seed."""

    def __init__(self) -> None:
        self._state: i64 = 1

    def below(self, count: i64) -> i64:
        self._state = self._state * 48271 % 0x7FFFFFFF
        return self._state * count >> 31

    def scale(self, most: i64) -> i64:
        """Return a number from 1 to `most`. Every order of magnitude is about equally likely."""
        bits: i64 = 0
        while most >> bits != 0:
            bits += 1
        least = i64(1) << self.below(bits)
        return min(least + self.below(least), most)

    def shuffled(self, items: vec[i64]) -> vec[i64]:
        order = items[:]
        for at in range(len(order)):
            other = self.below(at + 1)
            order[at], order[other] = order[other], order[at]
        return order
