"""The incidence graph of a formula. Clause i is the node ~i, and variable v is the node v."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import Any

import networkx as nx

from slidesq.model.formula import Clause
from slidesq.model.progress import report
from slidesq.model.stopping import checkpoint

_OUTSIDE = 1 << 63  # no variable has this number


def incidence_graph(clauses: Sequence[Clause]) -> "nx.Graph[int]":
    return nx.Graph([(~at, abs(v)) for at, clause in enumerate(clauses) for v in clause])


def nearby_clauses(graph: "nx.Graph[int]") -> list[int]:
    """Return the indices of the clauses in breadth-first order, from a far end of each component."""
    order = []
    for component in nx.connected_components(graph):
        *_, furthest = nx.bfs_layers(graph, max(component))
        order += [
            ~node for layer in nx.bfs_layers(graph, furthest[0]) for node in layer if node < 0
        ]
    return order


def planar_rings(graph: "nx.Graph[int]") -> dict[int, list[int]] | None:
    """Map each node to its neighbours in clockwise order in a planar drawing, or return None.

    If possible, each 2-connected block is drawn so that the nodes that join it to other blocks lie on
    its outer face. The blocks then lie side by side instead of being nested.
    """
    joints = set(nx.articulation_points(nx.k_core(graph, 2)))
    rings: dict[int, list[int]] = defaultdict(list)
    blocks: Iterable[Any] = nx.biconnected_component_edges(graph)
    for edges in blocks:
        report("testing planarity; nodes", len(rings), len(graph))
        checkpoint()
        outer = [(_OUTSIDE, node) for node in sorted(joints.intersection(nx.Graph(edges)))]
        found = (outer and _rings(edges + outer)) or _rings(edges)
        if not found:
            return None
        found.pop(_OUTSIDE, None)
        for node, ring in found.items():
            at = ring.index(_OUTSIDE) if _OUTSIDE in ring else len(ring)
            rings[node] += ring[at + 1 :] + ring[:at]
    return rings


def _rings(edges: list[tuple[int, int]]) -> dict[int, list[int]]:
    embedding: Any = nx.check_planarity(nx.Graph(edges))[1]
    return {} if embedding is None else dict(embedding.get_data())
