"""A sparse network in which the distance between two given cells is twice their king's-move distance.

With p = x + y and q = x − y, twice the king's-move distance is |Δp| + |Δq|. Take the line at the median
p. Put a node on it at the q of each cell, and join these nodes in order. Repeat this for the cells on
each side of the line. Also join the nodes of equal q in order. Any two cells then have a shortest path
along the first line that separates them.

For k cells, the network has O(k log k) nodes with four arcs each, whatever the size of the box.
"""

from typing import Final, final

from librt.vecs import append, vec
from mypy_extensions import i32, i64

from slidesq.model.cells import x_of, y_of
from slidesq.model.progress import report
from slidesq.model.stopping import checkpoint

_ALONG_P: Final = 0
_ALONG_Q: Final = 2


@final
class Network:
    """The network for a list of cells. `places` has the node of each cell.

    The arcs out of node v are 4v to 4v + 3, and `heads` has the nodes that they lead to. An unused arc
    is a loop with a positive cost. Nodes are sorted by p, so that neighbours lie close together in
    memory.
    """

    def __init__(self, cells: vec[i64]) -> None:
        self._cell_p = vec[i64]([x_of(cell) + y_of(cell) for cell in cells])
        self._cell_q = vec[i64]([x_of(cell) - y_of(cell) for cell in cells])
        members = vec[i64](sorted(range(len(cells)), key=lambda cell: self._cell_q[cell]))
        self._rows = vec[i64]([0] * len(cells))  # for each cell, the first cell with the same q
        for at in range(len(members)):
            is_new = at == 0 or self._cell_q[members[at]] > self._cell_q[members[at - 1]]
            self._rows[members[at]] = members[at] if is_new else self._rows[members[at - 1]]
        self._last_in_row = vec[i64]([-1] * len(cells))
        self._p, self._q, self.heads = vec[i64](), vec[i64](), vec[i32]()
        self.places = vec[i64]([0] * len(cells))
        self.nodes: i64 = 0
        self._divide(members)
        self.costs = vec[i64]([0] * len(self.heads))

    def twin(self, arc: i64) -> i64:
        """Return the arc that joins the same two nodes in the opposite direction."""
        return 4 * i64(self.heads[arc]) + (arc & 3 ^ 1)

    def _divide(self, members: vec[i64]) -> None:
        """Build the nodes for `members`, which are indices of cells, sorted by q."""
        if len(members) == 0:
            return
        if len(members) > 1 << 14:
            report("building the network", int(self.nodes))
            checkpoint()
        median: i64 = sorted([self._cell_p[cell] for cell in members])[len(members) // 2]
        self._divide(vec[i64]([cell for cell in members if self._cell_p[cell] < median]))
        first = self.nodes
        for cell in members:
            if self.nodes == first or self._cell_q[cell] > self._q[self.nodes - 1]:
                self._add_node(median, cell)
                if self.nodes > first + 1:
                    self._join(self.nodes - 2, self.nodes - 1, _ALONG_Q)
            if self._cell_p[cell] == median:
                self.places[cell] = self.nodes - 1
        self._divide(vec[i64]([cell for cell in members if self._cell_p[cell] > median]))

    def _add_node(self, p: i64, cell: i64) -> None:
        node, row = self.nodes, self._rows[cell]
        self._p, self._q = append(self._p, p), append(self._q, self._cell_q[cell])
        for _arc in range(i64(4)):
            self.heads = append(self.heads, i32(node))
        if self._last_in_row[row] >= 0:
            self._join(self._last_in_row[row], node, _ALONG_P)
        self._last_in_row[row], self.nodes = node, node + 1

    def _join(self, lesser: i64, greater: i64, axis: i64) -> None:
        self.heads[4 * lesser + axis + 1], self.heads[4 * greater + axis] = (
            i32(greater),
            i32(lesser),
        )

    def measure(self, coarseness: i64) -> None:
        """Set each arc's cost to its length, ignoring the lowest `coarseness` bits of p and q."""
        for arc in range(len(self.heads)):
            node, head = arc >> 2, i64(self.heads[arc])
            axis = self._p if arc & _ALONG_Q == 0 else self._q
            length = (axis[node] >> coarseness) - (axis[head] >> coarseness)
            self.costs[arc] = max(length, -length) if head != node else i64(1)
