"""A drawing, read as a game: each edge is given to one of its two ends, and each node has a demand.

- A *clause* must get at least one of its edges.
- A *crossing* must get at least one edge of each opposite pair.
- A *choice* has edges of two signs, and must get all its edges of one sign.

A variable is a choice, which gives away the edges of its true literal. A fork is a choice too, in which
the edge towards the variable has the opposite sign to the other edges. All demands can be met exactly
if the formula is satisfiable. `plane` defines forks and halves.
"""

import random
from collections import Counter
from dataclasses import dataclass

import networkx as nx

from slidesq.model.formula import Clause
from slidesq.reduction.rewriting.plane import CLAUSE, CROSSING, FORK, Plane

# The most edges of one choice. They are all open at once, so more edges make the instance taller.
_MOST_EDGES = 7
_SAMPLE = 48  # the most nodes from which `outer_halves` measures distances


@dataclass
class Node:
    """A node of the game. `ring` lists its halves in clockwise order.

    `variable` is set on the choice that holds an original variable's value. `clause` is set on exactly
    one of the nodes into which an original clause is split.
    """

    kind: int
    ring: list[int]
    variable: int | None = None
    clause: Clause | None = None


class Network:
    """The game for one drawing. Large nodes are split, so a clause has at most three edges.

    Nodes of the kinds FORK and VARIABLE are both choices, but the part for a VARIABLE must also
    preserve the choice's value. `signs` maps each half at a choice to its sign.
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
        """Set the signs in a variable's trees, and merge adjacent choices while they are small enough."""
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
        """Split a node with too many edges into a chain of smaller nodes.

        Consecutive clauses are linked by one edge, and consecutive choices by one edge of each sign.
        """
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
        """Return the halves of a component, starting with those whose face makes the best outer face.

        A face is better if fewer edges separate it from a sample of the component's nodes.
        """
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


def ring_from(ring: list[int], half: int) -> list[int]:
    """Return the ring rotated so that it starts with `half`."""
    at = ring.index(half)
    return ring[at:] + ring[:at]
