"""A sparse network whose shortest paths are twice the king's-move distances of given cells.

With p = x + y and q = x − y, twice that distance is |Δp| + |Δq|. Take the line at the median p,
join each cell to its foot on that line, and join the feet in their order. Every pair that the line
separates now has a shortest path. Doing the same on either side takes O(k log k) edges in all,
whatever the size of the box.
"""

from typing import final

from librt.vecs import append, vec
from mypy_extensions import i32, i64

from slidesq.model.cells import x_of, y_of
from slidesq.model.progress import report


@final
class Network:
    """Nodes 0 to k − 1 are the cells. The arcs out of a node run from its `first` to the next's."""

    def __init__(self, cells: vec[i64]) -> None:
        self.p = vec[i64]([x_of(cell) + y_of(cell) for cell in cells])
        self.q = vec[i64]([x_of(cell) - y_of(cell) for cell in cells])
        self._edges = vec[i64]()  # one end and the other, in turn
        self._divide(vec[i64](sorted(range(len(cells)), key=lambda node: self.q[node])))
        self.nodes, arcs = len(self.p), len(self._edges)
        self.first = vec[i64]([0] * (self.nodes + 1))
        self.heads, self.twins = vec[i32]([0] * arcs), vec[i32]([0] * arcs)
        self.costs = vec[i64]([0] * arcs)
        self._sort_arcs()

    def _sort_arcs(self) -> None:
        edges, first = self._edges, self.first
        for at in range(0, len(edges), 2):
            first[edges[at]] += 1
            first[edges[at + 1]] += 1
        for node in range(self.nodes):
            first[node + 1] += first[node]
        for at in range(0, len(edges), 2):
            one, other = edges[at], edges[at + 1]
            first[one] -= 1
            first[other] -= 1
            there, back = first[one], first[other]
            self.heads[there], self.heads[back] = i32(other), i32(one)
            self.twins[there], self.twins[back] = i32(back), i32(there)
        self._edges = vec[i64]()

    def _divide(self, members: vec[i64]) -> None:
        """`members` is sorted by q."""
        if len(members) < 2:
            return
        if len(members) > 1 << 14:
            report("building the network", len(self.p))
        median: i64 = sorted([self.p[node] for node in members])[len(members) // 2]
        before, beyond = vec[i64](), vec[i64]()
        for place in range(len(members)):
            node, foot = members[place], len(self.p) - 1
            if place == 0 or self.q[node] > self.q[foot]:
                self.p, self.q = append(self.p, median), append(self.q, self.q[node])
                foot += 1
                if place > 0:
                    self._join(foot - 1, foot)
            self._join(node, foot)
            if self.p[node] < median:
                before = append(before, node)
            elif self.p[node] > median:
                beyond = append(beyond, node)
        self._divide(before)
        self._divide(beyond)

    def _join(self, one: i64, other: i64) -> None:
        self._edges = append(append(self._edges, one), other)

    def measure(self, coarseness: i64) -> None:
        """Set each arc's cost to its length, with that many low bits of p and q dropped."""
        for node in range(self.nodes):
            for arc in range(self.first[node], self.first[node + 1]):
                head = i64(self.heads[arc])
                along_p = (self.p[node] >> coarseness) - (self.p[head] >> coarseness)
                along_q = (self.q[node] >> coarseness) - (self.q[head] >> coarseness)
                self.costs[arc] = max(along_p + along_q, -along_p - along_q)  # one of them is 0
