"""Disjoint cycles of numbered items, which can be cut and joined. Each cycle is a splay tree.

An operation takes O(log n) amortised time, and less if its items are near those of recent operations.
"""

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i32, i64

from slidesq.engine.grid.containers import Stack

_NONE: Final = -1
_LEFT: Final = 0
_RIGHT: Final = 1
_PARENT: Final = 2
_DEEP: Final = 48  # within this depth, climbing to the root is cheaper than splaying


@final
class Cycles:
    """The cycles of a permutation. Read from left to right, each tree lists one cycle from any start."""

    def __init__(self, successors: vec[i32]) -> None:
        """Build the trees from the successor of each item. This overwrites `successors`."""
        self.links = vec[i32]([_NONE] * (3 * len(successors)))  # left, right, parent for each item
        cycle = Stack()
        for first in range(len(successors)):
            cycle.clear()
            item = first
            while successors[item] != _NONE:
                cycle.push(item)
                following = i64(successors[item])
                successors[item] = _NONE
                item = following
            self._balanced(cycle, 0, cycle.size)

    def _balanced(self, items: Stack, start: i64, stop: i64) -> i64:
        if start == stop:
            return _NONE
        middle = (start + stop) >> 1
        self._link(items.items[middle], _LEFT, self._balanced(items, start, middle))
        self._link(items.items[middle], _RIGHT, self._balanced(items, middle + 1, stop))
        return items.items[middle]

    def are_together(self, one: i64, other: i64) -> bool:
        """Return whether two different items lie on the same cycle."""
        first, second = self._near_root(one), self._near_root(other)
        if first != _NONE and second != _NONE:
            return first == second
        self._splay(one)
        self._splay(other)
        return self._get(one, _PARENT) != _NONE

    def splice(self, one: i64, other: i64) -> None:
        """Swap the successors of two different items. This cuts one cycle in two, or joins two cycles."""
        self._make_last(one)
        self._splay(other)
        if self._get(one, _PARENT) != _NONE:
            self._cut_right(other)
        else:
            self._make_last(other)
            self._link(one, _RIGHT, other)

    def _near_root(self, item: i64) -> i64:
        """Return the root of the item's tree, or _NONE if the item is at depth _DEEP or more."""
        for _level in range(i64(_DEEP)):
            if self._get(item, _PARENT) == _NONE:
                return item
            item = self._get(item, _PARENT)
        return _NONE

    def _make_last(self, item: i64) -> None:
        """Rotate the item's cycle so that the item comes last, and make the item the root."""
        self._splay(item)
        last = self._cut_right(item)
        if last != _NONE:
            while self._get(last, _RIGHT) != _NONE:
                last = self._get(last, _RIGHT)
            self._splay(last)
            self._link(last, _RIGHT, self._get(item, _LEFT))
            self._link(item, _LEFT, last)

    def _get(self, item: i64, link: i64) -> i64:
        return i64(self.links[3 * item + link])

    def _link(self, item: i64, side: i64, child: i64) -> None:
        self.links[3 * item + side] = i32(child)
        if child != _NONE:
            self.links[3 * child + _PARENT] = i32(item)

    def _cut_right(self, item: i64) -> i64:
        child = self._get(item, _RIGHT)
        self.links[3 * item + _RIGHT] = _NONE
        if child != _NONE:
            self.links[3 * child + _PARENT] = _NONE
        return child

    def _splay(self, item: i64) -> None:
        """Raise the item to the root, two levels at a time."""
        # The link from `parent` is not updated on the way, so it still points to `below`.
        parent, below = self._get(item, _PARENT), item
        while parent != _NONE:
            side = i64(self._get(parent, _RIGHT) == below)
            above = self._get(parent, _PARENT)
            self._link(parent, side, self._get(item, 1 - side))
            self._link(item, 1 - side, parent)
            if above == _NONE:
                break
            onward = self._get(above, _PARENT)
            if i64(self._get(above, _RIGHT) == parent) == side:
                self._link(above, side, self._get(parent, 1 - side))
                self._link(parent, 1 - side, above)
            else:
                self._link(above, 1 - side, self._get(item, side))
                self._link(item, side, above)
            parent, below = onward, above
        self.links[3 * item + _PARENT] = _NONE
