"""Searching a region: the part of a window between two row gaps that no move crosses.

The rest of the instance is simplified. Cells outside the region's rows count as full or empty,
whichever allows a move. Everything above the region is one node, `_ABOVE`, which touches every square
of the top row. Everything below is one node, `_ROOT`, which touches the bottom row. The exception is a
stub that is left alone: it is the separate node `_STUB`, and the cells beside it are empty. Each node
represents at least one real square, so a move that disconnects the nodes is illegal in the real
instance too.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import networkx as nx

from slidesq.model.lattice import Cell
from slidesq.model.moves import Move
from slidesq.reduction.lemmas.flow import SHARE
from slidesq.reduction.lemmas.rules import around, beside, flood, is_supported
from slidesq.reduction.routes import undone

State = frozenset[Cell]
Routes = dict[State, tuple[Move, ...]]

_ABOVE, _STUB, _ROOT = "above", "stub", "root"


@dataclass(frozen=True)
class Region:
    """The squares of a region in the source and the target, and the assumptions about its surroundings.

    `stub` holds the nearest cells of a stub that is left alone, and is empty if the stub may be
    touched. `is_held` says that another region also joins the clause's bar to the rest.
    """

    rows: range
    source: State
    target: State
    stub: State
    is_held: bool

    def moves(self, state: State) -> Iterator[Move]:
        """Yield the moves within the region that the simplified rules allow in `state`."""
        graph: nx.Graph[Cell | str] = nx.Graph()
        graph.add_edges_from([(_ABOVE, _ROOT)] * self.is_held)
        graph.add_edges_from(((x, y), (x + 1, y)) for x, y in state if (x + 1, y) in state)
        graph.add_edges_from(((x, y), (x, y + 1)) for x, y in state if (x, y + 1) in state)
        for x, y in state:
            if y == self.rows[-1]:
                graph.add_edge((x, y), _ABOVE)
            if y == self.rows[0] and (x, y - 1) in self.stub:
                graph.add_edge((x, y), _STUB)
            elif y == self.rows[0] and self.stub.isdisjoint(beside((x, y - 1))):
                graph.add_edge((x, y), _ROOT)

        def is_full(cell: Cell) -> bool | None:
            return cell in state if cell[1] in self.rows else None

        for a in sorted(state.difference(nx.articulation_points(graph))):
            for b in around(a):
                if is_full(b) is False and is_supported(a, b, is_full):
                    yield (*a, *b)

    def within(self, start: State, most: int) -> Routes:
        """Map each state that is at most `most` moves from `start` to a shortest route to it."""
        routes: Routes = {start: ()}
        frontier = [start]
        for _ in range(most):
            reached = []
            for state in frontier:
                for move in self.moves(state):
                    after = state - {move[:2]} | {move[2:]}
                    if after not in routes:
                        routes[after] = (*routes[state], move)
                        reached.append(after)
            frontier = reached
        return routes

    def shortest(self, most: int) -> tuple[tuple[Move, ...] | None, int]:
        """Return a shortest route from source to target, and the number of states seen.

        The route is None if it would need more than `most` moves.
        """
        forward = self.within(self.source, (most + 1) // 2)
        backward = self.within(self.target, most // 2)
        routes = [
            forward[state] + undone(backward[state]) for state in forward if state in backward
        ]
        return min(routes, key=len, default=None), len(forward) + len(backward)

    def is_joined(self, state: State) -> bool:
        """Return whether the region's own squares connect its top row to its bottom row."""
        top = {cell for cell in state if cell[1] == self.rows[-1]}
        return any(y == self.rows[0] for _, y in flood(top, state))


def seals(low: int, high: int) -> Iterator[range]:
    """Yield the possible ranges of rows of a region around the core, whose rows are `low` to `high`.

    A region extends to the innermost uncrossed gaps. Each crossed gap takes 2 of the clause's 6 moves.
    """
    most = SHARE // 2
    for down in range(most + 1):
        for up in range(most + 1 - down):
            yield range(low - down, high + up + 1)
