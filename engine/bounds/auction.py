"""A cheapest matching of cubes, by Bertsekas's auction algorithm.

The distance of cubes has no sparse network as that of squares has, so `flow` does not apply. Instead,
each target has a *price*. An unmatched source takes the target with the least total of cost and price,
and displaces its owner. It raises that price until the target is `step` dearer than its second choice.
Once all sources are matched, each pays at most `step` more than it could. The auction is repeated with
ever smaller steps, down to 1.

On a long, thin shape, the last few sources would displace each other back and forth for a long time.
So after many bids, all prices are raised at once until they lead straight to the free targets. This is
the global price update of Goldberg's algorithm for minimum-cost flows.

For n sources, a cost is n + 1 times the distance. That leaves room to round the final prices to whole
moves, so that each source has its best target exactly (see `heights`). The rounded prices are a
potential, which proves that the matching is cheapest.
"""

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from slidesq.engine.bounds.targets import HUGE, Targets
from slidesq.engine.grid.containers import Stack
from slidesq.model.cells import coordinates, moves_across
from slidesq.model.progress import report
from slidesq.model.stopping import checkpoint

_STEP_DIVISOR: Final = 6  # from one auction to the next
_BIDS_PER_SOURCE: Final = 8  # at least, between two global updates
_PAIRS_PER_BID: Final = 1000  # a global update looks at this many pairs in the time of one bid


@final
class Auction:
    """An auction in which the first `count` cells are the sources, and the others are the targets."""

    def __init__(self, cells: vec[i64], count: i64) -> None:
        self.count, self._sources = count, cells[:count]
        self._targets = Targets(cells[count:], count + 1)
        self._owners = vec[i64]([-1] * count)

    def solve(self) -> None:
        """Run the auctions. A first step that is too large would only disturb a nearly right matching.

        So it is at most the spread of one source's distances, and at most the mean distance in the
        matching that pairs the cells in their given order.
        """
        targets, sources, count = self._targets, self._sources, self.count
        lengths = [targets.distance(sources[0], target) for target in range(count)]
        in_order = sum(targets.distance(sources[targets.indices[t]], t) for t in range(count))
        moves = min(i64(max(lengths) - min(lengths)), i64(in_order) // count)
        step = max(moves * targets.scale, i64(2))
        while step > 1:
            step = max(step // _STEP_DIVISOR, i64(1))
            self._match_all(step)

    def _match_all(self, step: i64) -> None:
        waiting, targets, bids = Stack(), self._targets, i64(0)
        period = self.count * max(i64(_BIDS_PER_SOURCE), self.count // _PAIRS_PER_BID)
        for source in range(self.count):
            self._owners[source] = -1
            waiting.push(source)
        while waiting.size > 0:
            if bids & 0x3FF == 0:
                report("matching", int(self.count - waiting.size), int(self.count))
                checkpoint()
            bids += 1
            if bids % period == 0:
                self._update_prices(step)
            source = waiting.pop()
            targets.search(self._sources[source])
            target = targets.choice
            margin = targets.second - targets.best if self.count > 1 else i64(0)
            targets.raise_price(target, margin + step)
            if self._owners[target] >= 0:
                waiting.push(self._owners[target])
            self._owners[target] = source

    def _update_prices(self, step: i64) -> None:
        """Raise the price of each owned target until its owner pays exactly `step` more than it could.

        The free targets keep their prices. A rise lets other owners pay more in turn, so the rises are
        the lengths of shortest paths from the free targets, which Dijkstra's algorithm finds.
        """
        targets, scale = self._targets, self._targets.scale
        # A row for each target whose rise is not final: the target, the cell of its owner, `step` minus
        # the owner's total, and the least rise so far.
        rows, end = vec[i64]([0] * (6 * self.count)), 6 * self.count
        for target in range(self.count):
            owner, at = self._owners[target], 6 * target
            rows[at] = target
            if owner >= 0:
                rows[at + 1], rows[at + 2], rows[at + 3] = coordinates(self._sources[owner])
                total = scale * targets.distance(self._sources[owner], target)
                rows[at + 4], rows[at + 5] = step - total - targets.prices[target], HUGE
        nearest = 6 * next(each for each in range(self.count) if self._owners[each] < 0)
        while end > 0:
            checkpoint()
            target, end = rows[nearest], end - 6
            targets.raise_price(target, rows[nearest + 5])
            for column in range(i64(6)):
                rows[nearest + column] = rows[end + column]
            x, y, z = targets.cell(target)
            price, least = targets.prices[target], i64(HUGE)
            for at in range(0, end, 6):
                rise = rows[at + 5]
                if rise > 0:
                    far = moves_across(rows[at + 1] - x, rows[at + 2] - y, rows[at + 3] - z)
                    rows[at + 5] = rise = min(rise, scale * far + price + rows[at + 4])
                if rise < least:
                    nearest, least = at, rise

    def sinks(self) -> vec[i64]:
        """Return, for each source, the index in `cells` of its target."""
        ends = vec[i64]([0] * self.count)
        for target in range(self.count):
            ends[self._owners[target]] = self.count + self._targets.indices[target]
        return ends

    def heights(self) -> list[int]:
        """Return a potential, with a value for each of the `cells`, that attains the matching's cost.

        A source pays at most 1 too much. Rounding the prices down can turn that into a whole move only if
        its own target's price is a multiple of n + 1. So all prices are first lowered by a remainder that
        none of the n prices has.
        """
        targets = self._targets
        remainders = {int(price % targets.scale) for price in targets.prices}
        spare = next(each for each in range(int(targets.scale)) if each not in remainders)
        values = [0] * (2 * self.count)
        for target in range(self.count):
            owner, price = self._owners[target], (targets.prices[target] - spare) // targets.scale
            values[self.count + targets.indices[target]] = int(price)
            values[owner] = int(price + targets.distance(self._sources[owner], target))
        return values
