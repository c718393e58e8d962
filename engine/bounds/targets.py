"""The target cubes of an auction with their prices, in a k-d tree that finds a source's best targets.

The *total* of a source and a target is the target's price, plus their distance times `scale`.

The distance from p to t is the largest value of ⌈u·(t - p) / 2⌉ over 14 directions u: the six of the
form (±2, 0, 0), and the eight of the form (±1, ±1, ±1). Each of these values is a term of t minus a
term of p, once the parity of p's coordinate sum is known. A node of the tree keeps the least price plus
term of its targets, for each direction and parity. This bounds the totals below the node far more
closely than a bounding box does, because the price of a target tends to fall as its distance grows.
"""

from itertools import product
from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from slidesq.model.cells import coordinates, moves_across

HUGE: Final = 1 << 61
_LEAF_TARGETS: Final = 16  # at most, in a leaf of the tree
# The 14 directions, and (0, 0, 0), which says that no distance is negative.
_DIRECTIONS: Final = [
    u
    for u in product(range(-2, 3), repeat=3)
    if sorted(map(abs, u)) in ([0, 0, 0], [0, 0, 2], [1, 1, 1])
]
_COUNT: Final = 15


@final
class Targets:
    """The targets, numbered in the order of the leaves. `indices` has each one's place in the input.

    Node 1 is the root of the tree, and node v has the children 2v and 2v + 1.
    """

    def __init__(self, cells: vec[i64], scale: i64) -> None:
        self.count, self.scale = i64(len(cells)), scale
        self._leaves: i64 = 1
        while self._leaves * _LEAF_TARGETS < self.count:
            self._leaves *= 2
        points = [[int(at) for at in coordinates(cell)] for cell in cells]
        self.indices = self._divide(1, list(range(self.count)), points)
        self._points = vec[i64]([at for index in self.indices for at in points[index]])
        self._directions = vec[i64]([at for u in _DIRECTIONS for at in u])
        self.prices = vec[i64]([0] * self.count)
        self._least = vec[i64]([0] * (4 * _COUNT * self._leaves))  # by node, parity and direction
        # The source of the last search, with its term for each direction.
        self._x = self._y = self._z = self._parity = i64(0)
        self._terms = vec[i64]([0] * _COUNT)
        # What the last search found: the best target, its total, and the next best total.
        self.choice = self.best = self.second = i64(0)
        for leaf in range(self._leaves, 2 * self._leaves):
            self._refresh(leaf)

    def _first(self, leaf: i64) -> i64:
        """Return the first target of a leaf, which is also where the leaf before it ends."""
        return (leaf - self._leaves) * self.count // self._leaves

    def _divide(self, node: i64, members: list[int], points: list[list[int]]) -> list[int]:
        """Return the members in the order of the leaves below a node. It halves their longest side."""
        if node >= self._leaves:
            return members
        columns = [[points[member][axis] for member in members] for axis in range(3)]
        sides = [max(column) - min(column) for column in columns]
        longest = sides.index(max(sides))
        members = sorted(members, key=lambda member: points[member][longest])
        left, right = 2 * node, 2 * node + 1
        while left < self._leaves:
            left, right = 2 * left, 2 * right
        half = self._first(right) - self._first(left)
        lower = self._divide(2 * node, members[:half], points)
        return lower + self._divide(2 * node + 1, members[half:], points)

    def raise_price(self, target: i64, amount: i64) -> None:
        self.prices[target] += amount
        self._refresh(self._leaves + ((target + 1) * self._leaves - 1) // self.count)

    def _refresh(self, node: i64) -> None:
        """Compute the least values of a leaf again, and those of the nodes above it."""
        least, points, us, prices = self._least, self._points, self._directions, self.prices
        first, end, scale = self._first(node), self._first(node + 1), self.scale
        for u in range(i64(_COUNT)):
            ux, uy, uz, even, odd = us[3 * u], us[3 * u + 1], us[3 * u + 2], i64(HUGE), i64(HUGE)
            for t in range(first, end):
                dot = ux * points[3 * t] + uy * points[3 * t + 1] + uz * points[3 * t + 2]
                even = min(even, scale * ((dot + 1) >> 1) + prices[t])
                odd = min(odd, scale * (dot >> 1) + prices[t])
            least[2 * _COUNT * node + u], least[2 * _COUNT * node + _COUNT + u] = even, odd
        has_changed = True
        while node > 1 and has_changed:
            node, has_changed = node >> 1, False
            at = 2 * _COUNT * node
            for u in range(i64(2 * _COUNT)):
                value = min(least[2 * at + u], least[2 * at + 2 * _COUNT + u])
                has_changed = has_changed or value != least[at + u]
                least[at + u] = value

    def cell(self, target: i64) -> tuple[i64, i64, i64]:
        return self._points[3 * target], self._points[3 * target + 1], self._points[3 * target + 2]

    def distance(self, source: i64, target: i64) -> i64:
        """Return the distance from the cell with the key `source` to a target."""
        x, y, z = coordinates(source)
        points, at = self._points, 3 * target
        return moves_across(points[at] - x, points[at + 1] - y, points[at + 2] - z)

    def search(self, source: i64) -> None:
        """Find `choice`, `best` and `second` for the cell with the key `source`."""
        x, y, z = coordinates(source)
        self._x, self._y, self._z, self._parity, us = x, y, z, (x + y + z) & 1, self._directions
        for u in range(i64(_COUNT)):
            dot = us[3 * u] * x + us[3 * u + 1] * y + us[3 * u + 2] * z
            self._terms[u] = self.scale * (dot >> 1)
        self.best = self.second = HUGE
        self._visit(1)

    def _least_total(self, node: i64) -> i64:
        """Return a lower bound on the source's totals with all targets below a node."""
        least, terms, at = self._least, self._terms, _COUNT * (2 * node + self._parity)
        bound: i64 = 0
        for u in range(i64(_COUNT)):
            bound = max(bound, least[at + u] - terms[u])
        return bound

    def _visit(self, node: i64) -> None:
        """Compare the targets below a node with the best two so far."""
        if node >= self._leaves:
            points, x, y, z = self._points, self._x, self._y, self._z
            for t in range(self._first(node), self._first(node + 1)):
                far = moves_across(points[3 * t] - x, points[3 * t + 1] - y, points[3 * t + 2] - z)
                total = self.scale * far + self.prices[t]
                if total < self.best:
                    self.second, self.best, self.choice = self.best, total, t
                elif total < self.second:
                    self.second = total
            return
        left, right = self._least_total(2 * node), self._least_total(2 * node + 1)
        if min(left, right) < self.second:
            self._visit(2 * node + i64(right < left))
            if max(left, right) < self.second:
                self._visit(2 * node + i64(right >= left))
