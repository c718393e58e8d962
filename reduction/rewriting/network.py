"""A drawing as a game: each edge is given to one of its two ends, and each node has a demand.

- A *clause* must get one of its edges.
- A *crossing* must get one of each two opposite edges.
- A *choice* has edges of two signs, and must get all of one sign.

A variable is a choice, and it gives its edges away along the literal that is true. So is a fork,
with the edge towards its variable as the odd one out. The demands can all be met exactly if the
formula is satisfiable.
"""

import random
from collections import Counter
from dataclasses import dataclass

import networkx as nx

from slidesq.model.formula import Clause
from slidesq.reduction.rewriting.plane import CLAUSE, CROSSING, FORK, VARIABLE, Plane

_MOST_EDGES = 7  # of a choice. They are all open at once, and so make an instance tall.
_SAMPLE = 48  # nodes


@dataclass
class Node:
    """`ring` holds its halves clockwise. A choice that stands for a `variable` has its value.

    Of the nodes into which a user's `clause` is split, one has that.
    """

    kind: int
    ring: list[int]
    variable: int | None = None
    clause: Clause | None = None


class Network:
    """A FORK here is a choice, and a VARIABLE a choice whose value must be kept exactly.

    Clauses have three edges at most. `signs` has the sign of each half at a choice.
    """

    def __init__(self, plane: Plane, variables: list[int], clauses: dict[int, Clause]) -> None:
        kinds = {at: int(plane.kind.items[at]) for at in range(plane.kind.size)}
        nodes = {
            at: Node(kind, ring, clause=clauses.get(at))
            for at, kind in kinds.items()
            if (ring := plane.ring(at))
        }
        self.signs: dict[int, int] = {}
        self._halves = int(plane.node.size)
        for at, variable in enumerate(variables):
            nodes[at].variable = variable
            self._gather(plane, nodes, nodes[at])
        self.nodes = [part for node in nodes.values() for part in self._split(node)]
        self.node_at = {half: at for at, node in enumerate(self.nodes) for half in node.ring}

    def _gather(self, plane: Plane, nodes: dict[int, Node], variable: Node) -> None:
        """Give the signs outwards from a variable, and merge the choices that an edge joins."""
        pending = [(variable, half) for half in variable.ring]
        while pending:
            node, half = pending.pop()
            end = int(plane.end_of(half))
            sign = self.signs[half] = 1 if plane.literal.items[half] > 0 else -1
            fork = nodes[at := int(plane.node.items[end])]
            if fork.kind == FORK:
                self.signs[end], onward = -sign, ring_from(fork.ring, end)[1:]
                if end == half ^ 1 and len(node.ring) < _MOST_EDGES:
                    place = node.ring.index(half)
                    node.ring[place : place + 1] = onward
                    del nodes[at]
                    fork = node
                pending += [(fork, each) for each in onward]

    def _split(self, node: Node) -> list[Node]:
        """A chain of small nodes. One edge links two clauses, and an edge of each sign two choices."""
        if node.kind == CROSSING or len(node.ring) <= (3 if node.kind == CLAUSE else _MOST_EDGES):
            return [node]
        links, most = ((1,), 3) if node.kind == CLAUSE else ((1, -1), _MOST_EDGES)
        parts, ring, rest = [], list[int](), node.ring[::-1]
        while rest:
            if len(ring) + len(links) == most and len(rest) > len(links):
                halves = [self._halves + 2 * at for at in range(len(links))]
                self._halves += 2 * len(links)
                for half, sign in zip(halves, links, strict=True):
                    self.signs[half], self.signs[half ^ 1] = sign, -sign
                parts.append(Node(node.kind, ring + halves))
                ring = [half ^ 1 for half in reversed(halves)]
            ring.append(rest.pop())
        return [*parts, Node(node.kind, ring, node.variable, node.clause)]

    def outer_halves(self, members: list[int]) -> list[int]:
        """Those of a component, by how few edges lie between their face and a sample of its nodes."""
        rings = [self.nodes[at].ring for at in members]
        after = {half: ring[at + 1 - len(ring)] for ring in rings for at, half in enumerate(ring)}
        face: dict[int, int] = {}
        for first in after:
            half = first
            while half not in face:
                face[half], half = first, after[half ^ 1]
        dual = nx.Graph([(face[half], face[half ^ 1]) for half in face])
        depths = Counter[int]()
        for ring in rings[:: 1 + len(rings) // _SAMPLE]:
            for depth, layer in enumerate(nx.bfs_layers(dual, [face[half] for half in ring])):
                depths.update(dict.fromkeys(layer, depth))
        halves = random.Random(0).sample(list(face), len(face))
        return sorted(halves, key=lambda half: depths[face[half]])

    def is_choice(self, node: Node) -> bool:
        return node.kind in (VARIABLE, FORK)


def ring_from(ring: list[int], half: int) -> list[int]:
    at = ring.index(half)
    return ring[at:] + ring[:at]
