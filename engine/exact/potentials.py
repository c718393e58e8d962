"""The heuristic of A*: a list of potentials that bounds the moves from the loaded state to a goal.

A potential is given by a number v for each cell c of the goal. It defines φ(x) = min v(c) + distance(x,
c), and φ of a state is the sum over its squares. The bound is the largest φ(state) − φ(goal) in the
list. A move changes each of these sums by at most 1, so the bound is admissible and consistent. A
potential is *tight* if it attains the bound, and *near* if it is 1 below. Only tight and near
potentials matter for the bound after one move.

The sums are *bit-sliced*. The potentials form groups of 62, and word b of a group holds bit b of each
of its sums. One ripple-carry addition then updates the whole group.
"""

from typing import Final, final

from librt.vecs import extend, vec
from mypy_extensions import i64

from slidesq.engine.exact.move_generator import MoveGenerator
from slidesq.engine.grid.compass import distance
from slidesq.engine.grid.containers import Stack
from slidesq.model.cells import keys_in
from slidesq.model.progress import report
from slidesq.model.stopping import checkpoint

GROUP: Final = 62
_ALL: Final = (1 << GROUP) - 1
_UNKNOWN: Final = -1
_NO_PLACES: Final = vec[i64]([_UNKNOWN] * 256)


def value_at(key: i64, goal: vec[i64], values: vec[i64]) -> i64:
    """Return φ at the cell `key`, for the potential that has these `values` on the cells of the goal."""
    least: i64 = 1 << 60
    for at in range(len(goal)):
        least = min(least, values[at] + distance(key, goal[at]))
    return least


@final
class Potentials:
    """The sums φ(state) − φ(goal) for a list of potentials. The state starts as the goal."""

    def __init__(
        self, generator: MoveGenerator, goal: bytes, lists: list[list[int]], most: int
    ) -> None:
        """Prepare for sums within ±`most`. The caller must ensure that no sum leaves this range."""
        self.generator, self.goal = generator, keys_in(goal)
        self.lists = vec[vec[i64]]([vec[i64](values) for values in lists])
        self.groups = i64(len(lists) // GROUP + 1)  # a spare place acts as the zero potential
        self.bits = i64(most.bit_length() + 1)
        self.sums = vec[i64]([0] * (self.groups * self.bits))
        for group in range(self.groups):
            self.sums[(group + 1) * self.bits - 1] = _ALL  # an offset that keeps the sums positive
        self.tight, self.near = vec[i64]([0] * self.groups), vec[i64]([0] * self.groups)
        self._leader: i64 = 0  # a group with a tight potential
        self._slices = Stack()  # for each cell, its values of φ, bit-sliced like `sums`
        # For each move and group, two words: the potentials that rise, and those that do not fall.
        self._slopes = Stack()
        self._slices_at, self._slopes_at = vec[i64](), vec[i64]()

    def shift(self, left: i64, filled: i64) -> None:
        """Update the sums for a square that has gone from the cell `left` to the cell `filled`."""
        minus, plus = self._slices_of(left), self._slices_of(filled)
        slices, sums, bits = self._slices.items, self.sums, self.bits
        for group in range(self.groups):
            borrow = carry = i64(0)
            for at in range(group * bits, group * bits + bits):
                old, less, more = sums[at], slices[minus + at], slices[plus + at]
                between = old ^ less ^ borrow
                borrow = (less & borrow) | (~old & (less ^ borrow))
                sums[at] = between ^ more ^ carry
                carry = (between & more) | (carry & (between ^ more))

    def bound(self) -> i64:
        """Return the bound for the loaded state. Call this before `change` or `sift`."""
        sums, bits, tight = self.sums, self.bits, self.tight
        largest: i64 = 0
        for group in range(self.groups):
            left, value = i64(_ALL), i64(0)
            for bit in range(bits - 1, -1, -1):
                having = left & sums[group * bits + bit]
                left = having if having != 0 else left
                value = 2 * value + i64(having != 0)
            tight[group], self.near[group] = left, value
            largest = max(largest, value)
        for group in range(self.groups):
            below = largest - self.near[group]
            near = tight[group] if below == 1 else i64(0)
            if below == 0:
                near, self._leader = _ALL, group
                for bit in range(bits):
                    near &= sums[group * bits + bit] ^ ((((largest - 1) >> bit) & 1) - 1)
            else:
                tight[group] = 0
            self.near[group] = near
        return largest - (i64(1) << (bits - 1))

    def change(self, move_id: i64) -> i64:
        """Return what a move from the loaded state adds to the bound: −1, 0 or 1."""
        start = self._slopes_at[move_id] if move_id < len(self._slopes_at) else i64(_UNKNOWN)
        if start == _UNKNOWN:
            start = self._add_slopes(move_id)
        slopes = self._slopes.items
        rising: i64 = 0
        level: i64 = 0
        for group in range(self.groups):
            up = slopes[start + 2 * group]
            rising |= self.tight[group] & up
            level |= (self.tight[group] & slopes[start + 2 * group + 1]) | (self.near[group] & up)
        return i64(rising != 0) + i64(level != 0) - 1

    def sift(self, move_ids: Stack) -> None:
        """Remove most of the moves that do not lower the bound. Keep every move that lowers it."""
        tight, offset = self.tight[self._leader], 2 * self._leader + 1
        items, starts, slopes, count = move_ids.items, self._slopes_at, self._slopes.items, i64(0)
        for at in range(move_ids.size):
            move_id = items[count] = items[at]
            start = starts[move_id] if move_id < len(starts) else i64(_UNKNOWN)
            count += i64(start == _UNKNOWN or slopes[start + offset] & tight == 0)
        move_ids.size = count

    def _slices_of(self, cell: i64) -> i64:
        """Return where a cell's values start in `_slices`, and compute them on first use."""
        while len(self._slices_at) <= cell:
            self._slices_at = extend(self._slices_at, _NO_PLACES)
        if self._slices_at[cell] == _UNKNOWN:
            start = self._slices_at[cell] = self._slices.size
            for _word in range(self.groups * self.bits):
                self._slices.push(0)
            if len(self.lists) * len(self.goal) > 1 << 14:
                report("preparing potentials", int(cell))
                checkpoint()
            for index in range(len(self.lists)):
                value = value_at(self.generator.key(cell), self.goal, self.lists[index])
                for bit in range(self.bits):
                    word = start + (index // GROUP) * self.bits + bit
                    self._slices.items[word] |= ((value >> bit) & 1) << (index % GROUP)
        return self._slices_at[cell]

    def _add_slopes(self, move_id: i64) -> i64:
        """Compute a move's entries in `_slopes`, and return where they start.

        The values of φ at the two ends differ by at most 1, so their two lowest bits show which is
        larger.
        """
        here, there = (
            self._slices_of(move_id >> self.generator.shift),
            self._slices_of(i64(self.generator.around[move_id])),
        )
        while len(self._slopes_at) <= move_id:
            self._slopes_at = extend(self._slopes_at, _NO_PLACES)
        self._slopes_at[move_id] = self._slopes.size
        slices = self._slices.items
        for at in range(0, self.groups * self.bits, self.bits):
            differ = slices[here + at] ^ slices[there + at]
            down = differ & (slices[here + at] ^ slices[here + at + 1] ^ slices[there + at + 1])
            self._slopes.push(differ & ~down)
            self._slopes.push(_ALL & ~down)
        return self._slopes_at[move_id]
