"""A drawing of a formula on the sphere, stored as a plane map in which crossings are nodes.

Each literal is a tree that leads from its variable to its clauses, and branches at *forks*. A *strand*
is a path of edges between two nodes that are not crossings. It runs straight through any crossings.

Edge e has the *halves* 2e and 2e + 1, one at each end. A half also identifies a *corner* of its node:
the angle just before the half in clockwise order. It identifies the face that contains this corner too.
"""

from typing import Final, final

from mypy_extensions import i64

from slidesq.engine.grid.containers import Stack

UNUSED: Final = 0
VARIABLE: Final = 1
CLAUSE: Final = 2
FORK: Final = 3
CROSSING: Final = 4
NONE: Final = -1


@final
class Plane:
    """A plane map, stored in arrays that are indexed by node or by half.

    Each node has a `kind`, and `first` is one of its halves. Each half has a `node`, which is NONE if
    the half is unused. `after` and `before` are its clockwise and anticlockwise neighbours at that
    node. `literal` is the literal of its edge, and `tag` is a label for the caller's use.
    """

    def __init__(self) -> None:
        self.kind, self.first = Stack(), Stack()
        self.node, self.after, self.before = Stack(), Stack(), Stack()
        self.literal, self.tag = Stack(), Stack()
        self.crossings: i64 = 0
        self._spare_nodes, self._spare_edges = Stack(), Stack()

    def add_node(self, kind: i64) -> i64:
        if self._spare_nodes.size == 0:
            self._spare_nodes.push(self.kind.size)
            self.kind.push(UNUSED)
            self.first.push(NONE)
        node = self._spare_nodes.pop()
        self.kind.items[node] = kind
        if kind == CROSSING:
            self.crossings += 1
        return node

    def add_edge(self, literal: i64, tag: i64) -> i64:
        """Create an edge, and return one of its halves. The caller must attach both halves."""
        if self._spare_edges.size == 0:
            self._spare_edges.push(self.node.size)
            for column in (self.node, self.after, self.before, self.literal, self.tag):
                column.push(NONE)
                column.push(NONE)
        half = self._spare_edges.pop()
        self.literal.items[half] = self.literal.items[half ^ 1] = literal
        self.tag.items[half] = self.tag.items[half ^ 1] = tag
        return half

    def attach(self, half: i64, node: i64, corner: i64) -> None:
        """Insert `half` at a corner of `node`, or last in clockwise order if `corner` is NONE."""
        if corner == NONE:
            if self.first.items[node] == NONE:
                self.first.items[node] = self.before.items[half] = half
            corner = self.first.items[node]
        previous = self.before.items[corner]
        self.node.items[half] = node
        self.after.items[previous], self.before.items[half] = half, previous
        self.after.items[half], self.before.items[corner] = corner, half

    def detach(self, half: i64) -> None:
        node = self.node.items[half]
        previous, following = self.before.items[half], self.after.items[half]
        self.after.items[previous], self.before.items[following] = following, previous
        self.first.items[node] = i64(NONE) if following == half else following
        self.node.items[half] = NONE

    def remove_edge(self, half: i64) -> None:
        self.detach(half)
        self.detach(half ^ 1)
        self._spare_edges.push(half)

    def remove_strands(self, starts: list[int]) -> None:
        """Remove the strands that start at these halves, and the crossings and forks left redundant."""
        edges, touched = Stack(), Stack()
        for start in starts:
            half = i64(start)
            while half != NONE:
                edges.push(half)
                touched.push(self.node.items[half ^ 1])
                half = self.along_strand(half)
        while edges.size > 0:
            self.remove_edge(edges.pop())
        while touched.size > 0:
            self.dissolve(touched.pop())

    def split(self, half: i64, kind: i64) -> i64:
        """Insert a new node into the edge of `half`, and return its corner in the face of `half`."""
        twin, node = half ^ 1, self.add_node(kind)
        onward = self.add_edge(self.literal.items[half], self.tag.items[half])
        self.attach(onward ^ 1, self.node.items[twin], twin)
        self.detach(twin)
        self.attach(twin, node, NONE)
        self.attach(onward, node, NONE)
        return onward

    def dissolve(self, node: i64) -> None:
        """Remove the node if it is a fork or a crossing with two edges or none. Two edges are merged."""
        kind, one = self.kind.items[node], self.first.items[node]
        if kind < FORK or (one != NONE and self.after.items[self.after.items[one]] != one):
            return
        if one != NONE:
            other = self.after.items[one]
            self.detach(one)
            self.attach(one, self.node.items[other ^ 1], other ^ 1)
            self.remove_edge(other)
        if kind == CROSSING:
            self.crossings -= 1
        self.kind.items[node] = UNUSED
        self._spare_nodes.push(node)

    def along_strand(self, half: i64) -> i64:
        """Return the half that continues the strand after this edge, or NONE if the strand ends."""
        if self.kind.items[self.node.items[half ^ 1]] != CROSSING:
            return NONE
        return self.after.items[self.after.items[half ^ 1]]

    def end_of(self, half: i64) -> i64:
        """Return the half at the far end of the strand."""
        while (onward := self.along_strand(half)) != NONE:
            half = onward
        return half ^ 1

    def ring(self, node: i64) -> list[int]:
        """Return the node's halves in clockwise order."""
        halves: list[int] = []
        half = first = self.first.items[node]
        while half != NONE and (half != first or not halves):
            halves.append(half)
            half = self.after.items[half]
        return halves

    def untwist(self, crossing: i64) -> bool:
        """Remove a crossing that is a cut node, by mirroring the piece on one side of it.

        Return whether the crossing was removed.
        """
        ring = self.ring(crossing)
        piece = {int(self.node.items[ring[0] ^ 1])} - {int(crossing)}
        pending = list(piece)
        while pending:
            for half in self.ring(pending.pop()):
                node = int(self.node.items[half ^ 1])
                if node != crossing and node not in piece:
                    piece.add(node)
                    pending.append(node)
        if all(int(self.node.items[half ^ 1]) in piece for half in ring):
            return False
        for node in piece:
            for half in self.ring(node):
                following = self.after.items[half]
                self.after.items[half], self.before.items[half] = self.before.items[half], following
        other = self.add_node(FORK)
        for half in ring[::2]:
            self.detach(half)
            self.attach(half, other, NONE)
        self.dissolve(other)
        self.dissolve(crossing)
        return True
