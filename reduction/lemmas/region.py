"""The squares of one window between two rows that no move crosses, with the rest abstracted.

The rows just beyond may be full or empty at will. Everything above is one node, `_ABOVE`, and is
taken to touch every square of the top row; likewise `_TIP` and `_ROOT` below, under the prong's two
legs. `links` says which of these nodes are joined outside. Moves can be undone in this model too.
"""

from collections.abc import Iterator

import networkx as nx

from slidesq.model.configuration import Cell
from slidesq.model.moves import Move
from slidesq.reduction.gadgets import Gadgets
from slidesq.reduction.lemmas.rules import around, beside, flood, is_supported

State = frozenset[Cell]
Routes = dict[State, tuple[Move, ...]]

_ABOVE, _TIP, _ROOT = "above", "tip", "root"


class Region:
    def __init__(
        self,
        gadgets: Gadgets,
        rows: range,
        *,
        has_handle: bool,
        prong_closed: bool,
        clause_open: bool,
    ) -> None:
        """With `clause_open`, the bar is joined to the variables somewhere outside this window."""
        self.rows = rows
        cells = gadgets.period.squares | gadgets.wire.squares
        for drawing in (gadgets.tine, gadgets.handle)[: 1 + has_handle]:
            x, y = max(drawing.squares, key=lambda cell: cell[::-1])
            cells |= drawing.squares | {(x, row) for row in range(y, rows.stop)}
        self.source = self.target = frozenset(cell for cell in cells if cell[1] in rows)
        if has_handle:
            self.target = self.source - gadgets.handle.cells("x") | gadgets.handle.cells("o")
        self._tip_column = gadgets.period.mark("T")[0]
        self._links = [(_TIP, _ROOT)] * prong_closed + [(_ABOVE, _ROOT)] * clause_open

    def moves(self, state: State) -> Iterator[Move]:
        graph: nx.Graph[Cell | str] = nx.Graph(self._links)
        graph.add_nodes_from((_ABOVE, _TIP, _ROOT))
        graph.add_edges_from((a, b) for a in state for b in beside(a) if a < b and b in state)
        for x, y in state:
            if y == self.rows[-1]:
                graph.add_edge((x, y), _ABOVE)
            if y == self.rows[0]:
                graph.add_edge((x, y), _TIP if x <= self._tip_column + 2 else _ROOT)

        def is_full(cell: Cell) -> bool | None:
            return cell in state if cell[1] in self.rows else None

        for a in sorted(state.difference(nx.articulation_points(graph))):
            for b in around(a):
                if is_full(b) is False and is_supported(a, b, is_full):
                    yield (*a, *b)

    def within(self, start: State, most: int) -> Routes:
        """The states that at most `most` moves reach, each with a shortest route."""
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
        """A shortest route from source to target of at most `most` moves, and the states seen."""
        forward, backward = (
            self.within(self.source, (most + 1) // 2),
            self.within(self.target, most // 2),
        )
        routes = [
            forward[state] + undone(backward[state]) for state in forward if state in backward
        ]
        return min(routes, key=len, default=None), len(forward) + len(backward)

    def is_joined(self, state: State) -> bool:
        """Whether the window's own squares lead from its top row to its bottom row."""
        reached = flood(
            {cell for cell in state if cell[1] == self.rows[-1]}, state.__contains__, beside
        )
        return any(y == self.rows[0] for _, y in reached)


def undone(moves: tuple[Move, ...]) -> tuple[Move, ...]:
    return tuple((x2, y2, x1, y1) for x1, y1, x2, y2 in reversed(moves))


def seals(gadgets: Gadgets) -> Iterator[range]:
    """The rows between the innermost uncrossed gaps. Each crossed gap takes 2 of the 6 moves."""
    _, low, high, _ = gadgets.window
    return (range(low - down, high + up + 1) for down in range(4) for up in range(4 - down))
