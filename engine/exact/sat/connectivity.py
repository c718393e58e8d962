"""Clauses for the rule that the other squares stay connected while one square moves.

The rule comes in three strengths. `count_holes` adds a necessary condition that is local and cheap.
`forbid_splits` rules out the disconnections that one solution has shown. `require_connected` encodes
the whole rule at once, for a DIMACS file, to which no clauses can be added later.

`grid/shape.py` defines the terms gap and face.
"""

from collections.abc import Iterator
from itertools import combinations

from slidesq.engine.exact import tuning
from slidesq.engine.exact.sat.clauses import FALSE, TRUE
from slidesq.engine.exact.sat.encoding import Encoding
from slidesq.engine.exact.sat.scope import EDGES, RING, Move
from slidesq.engine.structure.components import pieces


def count_holes(encoding: Encoding, holes: int) -> None:
    """Add clauses that let a square with g gaps move only while there can be g − 1 holes.

    Lifting a stable square with g gaps joins g faces into one. Placing a square with g gaps splits one
    face into g. The clauses track an upper bound on the number of holes, starting from the `holes` of
    the source. Once this bound reaches `tuning.SAT_HOLES_COUNTED`, it restricts nothing.
    """
    if holes >= tuning.SAT_HOLES_COUNTED:
        return
    clauses, top = encoding.clauses, tuning.SAT_HOLES_COUNTED
    # `now[count]` says that there may be `count` holes or more before the move. `between` says the same
    # while the square is lifted, and `after` once it is placed.
    now = [TRUE if count <= holes else FALSE for count in range(top + 1)]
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
            # If 3 − made of the four gaps are absent, placing the square makes at most `made` holes.
            for made in range(count):
                for absent in combinations(filled, 3 - made):
                    clauses.add(-after[count], *absent, between[count - made])
        now = after


def gaps_around(encoding: Encoding, t: int, centres: dict[int, int], name: str) -> list[int]:
    """Return four literals that say at which sides of a cell a gap starts during move t.

    `centres` maps each candidate cell to the literal that chooses it. The result is cached by `name`
    and t.
    """
    clauses = encoding.clauses
    if (name, t) in encoding.gaps:
        return encoding.gaps[name, t]
    ring = [clauses.var("ring", name, t, place) for place in range(8)]
    for centre, chosen in centres.items():
        for full, offset in zip(ring, RING, strict=True):
            clauses.add(-chosen, -full, encoding.during(t, centre + offset))
            clauses.add(-chosen, full, -encoding.during(t, centre + offset))
    gaps = encoding.gaps[name, t] = []
    for place in range(0, 8, 2):
        is_open = clauses.any_of([-ring[place + 1], -ring[(place + 2) % 8]], "open", name, t, place)
        gaps.append(-clauses.any_of([-ring[place], -is_open], "no gap", name, t, place))
    return gaps


def forbid_splits(encoding: Encoding, moves: list[Move]) -> Iterator[list[int]]:
    """Yield clauses that forbid, at every time, each disconnection that occurs in these moves.

    The *rim* of a component is the set of the other cells that share an edge with it. Each clause says:
    if a cell of the component and a cell beyond its rim are full, then some cell of the rim is full.
    """
    squares = set(encoding.scope.source)
    for a, b in moves:
        squares.remove(a)
        parts = pieces(squares)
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
    """Add clauses that keep the other squares connected during every move.

    Each square gets a rank, and every square except a root needs a neighbour of lower rank. A connected
    group of squares that never move counts as a single node.
    """
    clauses, changing = encoding.clauses, encoding.changing_cells()
    groups = pieces(encoding.scope.source.difference(changing))
    node_of = {cell: group[0] for group in groups for cell in group} | {c: c for c in changing}
    neighbours: dict[int, set[int]] = {node: set() for node in node_of.values()}
    for cell, node in node_of.items():
        neighbours[node].update(node_of.get(cell + side, node) for side in EDGES)
    bits = min(len(neighbours), len(encoding.scope.source)).bit_length()
    for t in range(len(encoding.moves)):
        earlier = FALSE  # whether an earlier node is full; the first full node is the root
        for node, beside in neighbours.items():
            full = encoding.during(t, node)
            if full != FALSE:
                parents = [
                    _parent(encoding, t, node, other, bits) for other in sorted(beside - {node})
                ]
                clauses.add(-full, -earlier, *parents)
                earlier = clauses.any_of([earlier, full], "some full up to", t, node)


def _parent(encoding: Encoding, t: int, node: int, other: int, bits: int) -> int:
    """Return a literal that implies that `other` is full and has a lower binary rank than `node`."""
    clauses = encoding.clauses
    if encoding.during(t, other) == FALSE:
        return FALSE
    below = FALSE
    for bit in range(bits):
        own, parent = clauses.var("rank", t, node, bit), clauses.var("rank", t, other, bit)
        so_far, below = below, clauses.var("below", t, other, node, bit)
        clauses.add(-below, own, -parent)
        clauses.add(-below, own, so_far)
        clauses.add(-below, -parent, so_far)
    clauses.add(-below, encoding.during(t, other))
    return below
