"""The rule that the other squares are connected while one is lifted, in three strengths.

`count_holes` is necessary, local and cheap. `forbid_split` adds what a failed model has shown.
`require_connected` is the whole rule at once, for solvers that cannot be asked again.
"""

from collections.abc import Iterable, Iterator
from itertools import combinations

from slidesq.engine.exact.sat.clauses import FALSE, TRUE
from slidesq.engine.exact.sat.encoding import Encoding
from slidesq.engine.exact.sat.scope import EDGES, RING, Move

_HOLES_COUNTED = 3


def count_holes(encoding: Encoding, holes: int) -> None:
    """Lifting a stable square with g gaps joins g faces; placing one with g gaps makes g of one.

    So a square with g gaps can only be lifted while there are g − 1 holes. The clauses follow an
    upper bound on the holes, which stops saying anything once it has reached `_HOLES_COUNTED`.
    """
    if holes >= _HOLES_COUNTED:
        return
    clauses, top = encoding.clauses, _HOLES_COUNTED
    now = [TRUE if count <= holes else FALSE for count in range(top + 1)]  # at least `count` holes
    for t in range(len(encoding.moves)):
        between, after = (
            [TRUE] + [clauses.var("holes", name, t, count) for count in range(1, top + 1)]
            for name in ("during", "after")
        )
        lifted = gaps_around(encoding, t, encoding.lifted[t], "lifted")
        filled = gaps_around(encoding, t, encoding.filled[t], "filled")
        for count in range(top + 1):
            for size in range(1, 5):
                for chosen in combinations(lifted, size):
                    needed = now[min(top, count + size - 1)]
                    clauses.add(-between[count], *(-gap for gap in chosen), needed)
            clauses.add(-between[count], now[count])
            for made in range(count):  # at most made + 1 gaps: all but that many are absent
                for absent in combinations(filled, 3 - made):
                    clauses.add(-after[count], *absent, between[count - made])
        now = after


def gaps_around(encoding: Encoding, t: int, centres: dict[int, int], name: str) -> list[int]:
    """For each side of the cell that is chosen among `centres`: whether a gap starts there."""
    clauses = encoding.clauses
    if (name, t) in encoding.gaps:
        return encoding.gaps[name, t]
    ring = [clauses.var("ring", name, t, place) for place in range(8)]
    for centre, chosen in centres.items():
        for full, step in zip(ring, RING, strict=True):
            clauses.add(-chosen, -full, encoding.during(t, centre + step))
            clauses.add(-chosen, full, -encoding.during(t, centre + step))
    gaps = encoding.gaps[name, t] = []
    for place in range(0, 8, 2):
        is_open = clauses.any_of([-ring[place + 1], -ring[(place + 2) % 8]], "open", name, t, place)
        gaps.append(-clauses.any_of([-ring[place], -is_open], "no gap", name, t, place))
    return gaps


def components(cells: Iterable[int]) -> Iterator[list[int]]:
    """In the order of their least cells."""
    unseen = set(cells)
    for start in sorted(unseen):
        if start in unseen:
            unseen.remove(start)
            part = [start]
            for cell in part:
                beside = [cell + side for side in EDGES if cell + side in unseen]
                unseen.difference_update(beside)
                part += beside
            yield part


def forbid_splits(encoding: Encoding, steps: list[Move]) -> Iterator[list[int]]:
    """Clauses that rule out, at every step, each way in which these moves disconnect.

    If a cell of a part is full and so is a cell beyond the part's rim, then some rim cell is full.
    """
    squares = set(encoding.scope.source)
    for a, b in steps:
        squares.remove(a)
        parts = list(components(squares))
        for part in parts if len(parts) > 1 else ():
            rim = sorted({cell + side for cell in part for side in EDGES}.difference(part))
            inside = next((a + side for side in EDGES if a + side in part), part[0])
            others = squares.difference(part)
            beyond = next((a + side for side in EDGES if a + side in others), min(others))
            for t in range(len(encoding.moves)):
                ends = [-encoding.during(t, inside), -encoding.during(t, beyond)]
                yield ends + [encoding.during(t, cell) for cell in rim]
        squares.add(b)


def require_connected(encoding: Encoding) -> None:
    """At each step, every square but one has a neighbouring square of lower rank.

    Squares that never move count as one node for each of their connected groups.
    """
    clauses, changing = encoding.clauses, encoding.changing_cells()
    groups = components(encoding.scope.source.difference(changing))
    node_of = {cell: group[0] for group in groups for cell in group} | {c: c for c in changing}
    neighbours: dict[int, set[int]] = {node: set() for node in node_of.values()}
    for cell, node in node_of.items():
        neighbours[node].update(node_of.get(cell + side, node) for side in EDGES)
    bits = min(len(neighbours), len(encoding.scope.source)).bit_length()
    for t in range(len(encoding.moves)):
        earlier = FALSE  # whether a node before this one is full; the first full one is the root
        for node, beside in neighbours.items():
            full = encoding.during(t, node)
            if full != FALSE:
                parents = [
                    _parent(encoding, t, node, other, bits) for other in sorted(beside - {node})
                ]
                clauses.add(-full, -earlier, *parents)
                earlier = clauses.any_of([earlier, full], "some full up to", t, node)


def _parent(encoding: Encoding, t: int, node: int, other: int, bits: int) -> int:
    """A literal that implies: `other` is full, and its rank, in binary, is below that of `node`."""
    clauses = encoding.clauses
    if encoding.during(t, other) == FALSE:
        return FALSE
    below = FALSE
    for bit in range(bits):
        own, theirs = clauses.var("rank", t, node, bit), clauses.var("rank", t, other, bit)
        so_far, below = below, clauses.var("below", t, other, node, bit)
        clauses.add(-below, own, -theirs)
        clauses.add(-below, own, so_far)
        clauses.add(-below, -theirs, so_far)
    clauses.add(-below, encoding.during(t, other))
    return below
