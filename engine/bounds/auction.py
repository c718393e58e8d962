"""A cheapest matching of cubes, by Bertsekas's auction algorithm.

The distance of cubes has no sparse network as that of squares has, so `flow` does not apply. Instead,
each target has a *price*. An unmatched source takes the target with the least cost plus price, and
displaces its owner. It raises that price until the target is `step` dearer than its second choice.
Once all sources are matched, each pays at most `step` more than it could. The auction is repeated with
ever smaller steps, down to 1.

For n sources, a cost is n + 1 times the distance. That leaves room to round the final prices to whole
moves, so that each source has its best target exactly (see `heights`). The rounded prices are a
potential, which proves that the matching is cheapest.

A k-d tree over the targets lets a source skip the regions that are too far or too dear.
"""

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from slidesq.engine.grid.containers import Stack
from slidesq.model.cells import coordinates, moves_across
from slidesq.model.progress import report
from slidesq.model.stopping import checkpoint

_HUGE: Final = 1 << 60
_LEAF_TARGETS: Final = 16  # at most, in a leaf of the tree
_STEP_DIVISOR: Final = 6  # from one auction to the next


@final
class Auction:
    """An auction in which the first `count` cells are the sources, and the others are the targets.

    Node 1 is the root of the tree, and node v has the children 2v and 2v + 1. The targets are stored in
    the order of the leaves, and `_cells` has the index in `cells` of each.
    """

    def __init__(self, cells: vec[i64], count: i64) -> None:
        self.count, self._scale = count, count + 1
        self._leaves: i64 = 1
        while self._leaves * _LEAF_TARGETS < count:
            self._leaves *= 2
        self._boxes = vec[i64](
            [0] * (12 * self._leaves)
        )  # each node's least and greatest x, y and z
        points = [[int(at) for at in coordinates(cell)] for cell in cells]
        order = self._divide(1, list(range(count, 2 * count)), points)
        self._cells = vec[i64](order)
        self._sources = vec[i64]([at for point in points[:count] for at in point])
        self._targets = vec[i64]([at for index in order for at in points[index]])
        self._prices, self._owners = vec[i64]([0] * count), vec[i64]([-1] * count)
        self._cheapest = vec[i64]([0] * (2 * self._leaves))  # the least price below each node
        # The source that is bidding, its best target with that target's total, and the next best total.
        self._x = self._y = self._z = self._choice = self._best = self._second = i64(0)
        self._choice_leaf: i64 = 0

    def _first(self, leaf: i64) -> i64:
        """Return the first target of a leaf, which is also where the leaf before it ends."""
        return (leaf - self._leaves) * self.count // self._leaves

    def _divide(self, node: i64, members: list[int], points: list[list[int]]) -> list[int]:
        """Build the tree below a node, and return its targets in the order of the leaves."""
        sides = []
        for axis in range(3):
            values = [points[member][axis] for member in members]
            self._boxes[6 * node + axis], self._boxes[6 * node + 3 + axis] = (
                min(values),
                max(values),
            )
            sides.append(max(values) - min(values))
        if node >= self._leaves:
            return members
        longest = sides.index(max(sides))
        members = sorted(members, key=lambda member: points[member][longest])
        left, right = 2 * node, 2 * node + 1
        while left < self._leaves:
            left, right = 2 * left, 2 * right
        half = self._first(right) - self._first(left)
        lower = self._divide(2 * node, members[:half], points)
        return lower + self._divide(2 * node + 1, members[half:], points)

    def solve(self) -> None:
        boxes = self._boxes
        width = moves_across(boxes[9] - boxes[6], boxes[10] - boxes[7], boxes[11] - boxes[8])
        step = max(width * self._scale, i64(2))
        while step > 1:
            step = max(step // _STEP_DIVISOR, i64(1))
            self._match_all(step)

    def _match_all(self, step: i64) -> None:
        waiting, prices, cheapest, bids = Stack(), self._prices, self._cheapest, i64(0)
        for source in range(self.count):
            self._owners[source] = -1
            waiting.push(source)
        while waiting.size > 0:
            if bids & 0x3FF == 0:
                report("matching", int(self.count - waiting.size), int(self.count))
                checkpoint()
            source, bids = waiting.pop(), bids + 1
            self._bid_as(source)
            self._best = self._second = _HUGE
            self._search(1)
            target, node = self._choice, self._choice_leaf
            prices[target] += step + (self._second - self._best if self.count > 1 else i64(0))
            if self._owners[target] >= 0:
                waiting.push(self._owners[target])
            self._owners[target] = source
            cheapest[node] = _HUGE
            for other in range(self._first(node), self._first(node + 1)):
                cheapest[node] = min(cheapest[node], prices[other])
            while node > 1:
                cheapest[node >> 1], node = min(cheapest[node], cheapest[node ^ 1]), node >> 1

    def _bid_as(self, source: i64) -> None:
        sources = self._sources
        self._x, self._y, self._z = (
            sources[3 * source],
            sources[3 * source + 1],
            sources[3 * source + 2],
        )

    def _distance(self, target: i64) -> i64:
        targets, at = self._targets, 3 * target
        return moves_across(
            targets[at] - self._x, targets[at + 1] - self._y, targets[at + 2] - self._z
        )

    def _least_total(self, node: i64) -> i64:
        """Return a lower bound on the bidder's cost plus price, for all targets below a node."""
        boxes, at = self._boxes, 6 * node
        dx = max(max(boxes[at] - self._x, self._x - boxes[at + 3]), i64(0))
        dy = max(max(boxes[at + 1] - self._y, self._y - boxes[at + 4]), i64(0))
        dz = max(max(boxes[at + 2] - self._z, self._z - boxes[at + 5]), i64(0))
        return self._scale * moves_across(dx, dy, dz) + self._cheapest[node]

    def _search(self, node: i64) -> None:
        """Compare the targets below a node with the bidder's best two so far."""
        if node >= self._leaves:
            for target in range(self._first(node), self._first(node + 1)):
                total = self._scale * self._distance(target) + self._prices[target]
                if total < self._best:
                    self._second, self._best = self._best, total
                    self._choice, self._choice_leaf = target, node
                elif total < self._second:
                    self._second = total
            return
        left, right = self._least_total(2 * node), self._least_total(2 * node + 1)
        if min(left, right) < self._second:
            self._search(2 * node + i64(right < left))
            if max(left, right) < self._second:
                self._search(2 * node + i64(right >= left))

    def sinks(self) -> vec[i64]:
        """Return, for each source, the index in `cells` of its target."""
        ends = vec[i64]([0] * self.count)
        for target in range(self.count):
            ends[self._owners[target]] = self._cells[target]
        return ends

    def heights(self) -> list[int]:
        """Return a potential, with a value for each of the `cells`, that attains the matching's cost.

        A source pays at most 1 too much. Rounding the prices down can turn that into a whole move only if
        its own target's price is a multiple of n + 1. So all prices are first lowered by a remainder that
        none of the n prices has.
        """
        remainders = {int(price % self._scale) for price in self._prices}
        spare = next(each for each in range(int(self._scale)) if each not in remainders)
        values = [0] * (2 * self.count)
        for target in range(self.count):
            self._bid_as(self._owners[target])
            price = (self._prices[target] - spare) // self._scale
            values[self._cells[target]] = int(price)
            values[self._owners[target]] = int(price + self._distance(target))
        return values
