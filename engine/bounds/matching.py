"""The matching bound: the cost of a cheapest matching of source cells to target cells.

The cost of a pair is its distance (`lattice.distance`). This is a lower bound, because a move covers a
distance of 1. Manhattan distance would not give a lower bound, because a convex transition covers 2. A
cell that is in both shapes can be matched to itself at no loss. So only the *surplus* cells (only in
the source) and the *missing* cells (only in the target) take part.
"""

from dataclasses import dataclass

from slidesq.engine.bounds.auction import Auction
from slidesq.engine.bounds.flow import Flow
from slidesq.engine.bounds.network import Network
from slidesq.model.cells import cell_of, difference, key_count, keys_in
from slidesq.model.certificates import Potential
from slidesq.model.configuration import Configuration
from slidesq.model.limits import require_memory


@dataclass(frozen=True)
class Matching:
    """A cheapest matching, and a potential on its cells that proves that no matching is cheaper.

    Cells are given as keys. Each pair is a surplus cell and a missing cell.
    """

    cost: int
    pairs: list[tuple[int, int]]
    potential: dict[int, int]

    def certificate(self) -> Potential:
        return Potential([[*cell_of(key), value] for key, value in sorted(self.potential.items())])


def cheapest_matching(
    source: Configuration, target: Configuration, paired: bool = False
) -> Matching:
    """Return a cheapest matching. Its pairs are listed only with `paired`, as that takes extra time."""
    surplus = difference(source.table, target.table)
    count = int(key_count(surplus))
    if count == 0:
        return Matching(0, [], {})
    require_memory(200 * count * count.bit_length(), f"matching {count:,} {source.lattice.noun}s")
    cells = keys_in(surplus + difference(target.table, source.table))
    if source.dimension == 3:
        auction = Auction(cells, count)
        auction.solve()
        heights, sinks, unit = auction.heights(), auction.sinks, 1
    else:
        flow = Flow(Network(cells), count)
        flow.solve()
        heights, sinks, unit = [flow.heights[node] for node in flow.network.places], flow.sinks, 2
    lowest = min(heights)
    return Matching(
        (sum(heights[:count]) - sum(heights[count:])) // unit,
        [(cells[start], cells[end]) for start, end in enumerate(sinks() if paired else ())],
        {key: (height - lowest) // unit for key, height in zip(cells, heights, strict=True)},
    )
