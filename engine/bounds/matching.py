"""The earth-mover bound: a cheapest matching of source to target cells, in king's-move distance.

It is admissible, since a move takes one square one king's step. Manhattan distance would not be:
a convex transition covers 2. Cells of both shapes can be matched to themselves at no loss.
"""

from dataclasses import dataclass

from slidesq.engine.bounds.flow import Flow
from slidesq.engine.bounds.network import Network
from slidesq.model.cells import cell_of, difference, key_count, keys_in
from slidesq.model.certificates import Potential
from slidesq.model.configuration import Configuration
from slidesq.model.limits import require_memory


@dataclass(frozen=True)
class Matching:
    """Pairs of keys, from surplus to missing cell, and the potential that proves them cheapest."""

    cost: int
    pairs: list[tuple[int, int]]
    potential: dict[int, int]

    def certificate(self) -> Potential:
        return Potential([[*cell_of(key), value] for key, value in sorted(self.potential.items())])


def cheapest_matching(
    source: Configuration, target: Configuration, paired: bool = False
) -> Matching:
    """Only if `paired` does it list the pairs, which takes as long as their ways are."""
    surplus = difference(source.table, target.table)
    count = int(key_count(surplus))
    if count == 0:
        return Matching(0, [], {})
    require_memory(200 * count * count.bit_length(), f"matching {count:,} squares")
    cells = keys_in(surplus + difference(target.table, source.table))
    flow = Flow(Network(cells), count)
    flow.solve()
    heights = [flow.heights[node] for node in flow.network.places]
    lowest = min(heights)
    return Matching(
        (sum(heights[:count]) - sum(heights[count:])) // 2,
        [(cells[start], cells[end]) for start, end in enumerate(flow.sinks() if paired else ())],
        {key: (height - lowest) // 2 for key, height in zip(cells, heights, strict=True)},
    )
