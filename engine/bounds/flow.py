"""A minimum-cost flow of one unit from each source cell to a target cell, by the primal-dual method.

Each node has a *height*, which is its dual variable. Along an arc, the height never falls by more than
the arc's cost. Flow runs only on *tight* arcs, where the height falls by exactly the cost. Once every
unit has arrived, these two conditions prove that the flow is cheapest, and the heights are the
certificate.

A target is *open* until it has its unit. Each round has three parts:

1. The heights change until every node has a tight path to an open target.
2. All units go down these paths together, as far as they can, in one *wave*.
3. A short run of push-relabel spreads the units that have piled up.

Units may wait at any node between rounds. Every second round has a negative `sign`, which swaps the
roles: the deficits travel towards the units.

Libraries do not fit here. OR-Tools' cost scaling returns no heights, and SciPy's assignment solvers
need an entry for every pair of cells.
"""

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i32, i64

from slidesq.engine.bounds.network import Network
from slidesq.engine.grid.containers import Heap, Stack
from slidesq.model.progress import report
from slidesq.model.stopping import checkpoint

_UNREACHED: Final = 1 << 60
# If more than one unit in _LEFT_DIVISOR is left after _TRIAL_ROUNDS rounds, the flow is first solved
# with _SCALE fewer bits in each coordinate.
_TRIAL_ROUNDS: Final = 24
_LEFT_DIVISOR: Final = 32
_SCALE: Final = 2
_COARSEST: Final = 32  # all bits of a coordinate
# A power of 2. Dijkstra's search queues a node in a bucket if its arc has less slack, else in a heap.
_BUCKETS: Final = 64


@final
class Flow:
    """A flow in a network whose first `units` cells are the sources, and whose others are the targets."""

    def __init__(self, network: Network, units: i64) -> None:
        self.network = network
        self.units = self.left = units  # `left` counts the units that have not arrived
        self.heights = vec[i64]([0] * network.nodes)
        self.visits: i64 = 0  # visits to nodes, as a measure of the work done
        self._flows = vec[i32]([0] * len(network.heads))  # opposite arcs have opposite flows
        self._excess = vec[i32]([0] * network.nodes)
        self._distances = vec[i64]([0] * network.nodes)
        self._order, self._active, self._far = Stack(), Stack(), Heap()
        self._buckets = vec[i64]([-1] * _BUCKETS)  # for each distance, its newest entry
        self._entries = Stack()  # pairs of a node and the previous entry of its bucket

    def solve(self, coarseness: i64 = 0) -> None:
        """Find a cheapest flow, ignoring the lowest `coarseness` bits of the coordinates.

        Widely varying distances need many rounds. In that case, start again from the heights of a
        coarser solution.
        """
        self._restart(coarseness)
        if not self._run(_TRIAL_ROUNDS, self.units // _LEFT_DIVISOR) and coarseness < _COARSEST:
            for node in range(self.network.nodes):
                self.heights[node] >>= _SCALE
            self.solve(coarseness + _SCALE)
            for node in range(self.network.nodes):
                self.heights[node] <<= _SCALE
            self._restart(coarseness)
        self._run(_UNREACHED, 0)

    def _restart(self, coarseness: i64) -> None:
        """Remove all flow, and lower the heights until none falls by more than an arc's cost."""
        network = self.network
        network.measure(coarseness)
        for arc in range(len(self._flows)):
            self._flows[arc] = 0
        self._order.clear()
        is_flat = True
        for node in range(network.nodes):
            self._excess[node], is_flat = 0, is_flat and self.heights[node] == 0
        for cell in range(2 * self.units):
            self._excess[network.places[cell]] = 1 if cell < self.units else -1
        self.left = self.units
        if not is_flat:
            for node in range(network.nodes):
                self._distances[node], self.heights[node] = self.heights[node], 0
                self._far.push(self._distances[node], node)
            self._spread(1)
            self.heights, self._distances = self._distances, self.heights

    def _run(self, rounds: i64, until: i64) -> bool:
        """Run until at most `until` units are left, and return False if `rounds` are too few."""
        sign: i32 = 1
        while self.left > until and rounds > 0:
            report("matching", int(self.units - self.left), int(self.units))
            checkpoint()
            self._start_at_open_ends(sign)
            self._spread(sign)
            for node in range(self.network.nodes):
                self.heights[node] += i64(sign) * self._distances[node]
            self._send_a_wave(sign)
            if self.left > 0:
                self._push_and_relabel(sign)
            sign, rounds = -sign, rounds - 1
        return self.left <= until

    def _slack(self, node: i64, arc: i64, sign: i32) -> i64:
        """Return an arc's cost minus the fall in height. A negative `sign` reverses the direction."""
        cost = self.network.costs[arc]
        if self._flows[arc] * sign < 0:  # this would cancel a unit of flow
            cost = -cost
        return cost - i64(sign) * (self.heights[node] - self.heights[i64(self.network.heads[arc])])

    def _start_at_open_ends(self, sign: i32) -> None:
        """Start a search at the open targets or, with a negative `sign`, at the nodes that hold units."""
        self._order.clear()
        self.visits += self.network.nodes
        for node in range(self.network.nodes):
            self._distances[node] = _UNREACHED
            if self._excess[node] * sign < 0:
                self._distances[node] = 0
                self._order.push(node)

    def _spread(self, sign: i32) -> None:
        """Find each node's least slack to an open end by Dijkstra's search. `_order` lists the nodes."""
        heads, distances, order = self.network.heads, self._distances, self._order
        buckets, entries, far = self._buckets, self._entries, self._far
        at = level = waiting = i64(0)
        entries.clear()
        while True:
            while at < order.size:
                node, at = order.items[at], at + 1
                for arc in range(4 * node, 4 * node + 4):
                    head = i64(heads[arc])
                    if distances[head] > level:
                        slack = self._slack(node, arc, -sign)
                        if level + slack < distances[head]:
                            distances[head] = level + slack
                            if slack == 0:
                                order.push(head)
                            elif slack < _BUCKETS:
                                entries.push(head)
                                entries.push(buckets[(level + slack) & (_BUCKETS - 1)])
                                buckets[(level + slack) & (_BUCKETS - 1)] = entries.size - 2
                                waiting += 1
                            else:
                                far.push(level + slack, head)
            if waiting == 0 and far.is_empty():
                return
            level = level + 1 if waiting > 0 else far.least()
            entry, buckets[level & (_BUCKETS - 1)] = buckets[level & (_BUCKETS - 1)], -1
            while entry >= 0:
                node, entry, waiting = entries.items[entry], entries.items[entry + 1], waiting - 1
                if distances[node] == level:
                    order.push(node)
            while not far.is_empty() and far.least() == level:
                node = far.pop()
                if distances[node] == level:
                    order.push(node)

    def _send_a_wave(self, sign: i32) -> None:
        """Discharge the nodes from furthest to nearest. At least one unit arrives, so the rounds end."""
        ranks, order = self._distances, self._order
        for at in range(order.size):
            ranks[order.items[at]] = at
        for at in range(order.size - 1, -1, -1):
            if self._excess[order.items[at]] * sign > 0:
                self._discharge(order.items[at], sign)

    def _push_and_relabel(self, sign: i32) -> None:
        """Run push-relabel on the tight arcs, for about as long as one search of the network takes."""
        heads, ranks, order, active = self.network.heads, self._distances, self._order, self._active
        self._start_at_open_ends(sign)
        at: i64 = 0
        while at < order.size:
            node, at = order.items[at], at + 1
            for arc in range(4 * node, 4 * node + 4):
                head = i64(heads[arc])
                if ranks[head] == _UNREACHED and self._slack(node, arc, -sign) == 0:
                    ranks[head] = ranks[node] + 1
                    order.push(head)
        active.clear()
        for at in range(order.size - 1, -1, -1):
            if self._excess[order.items[at]] * sign > 0:
                active.push(order.items[at])
        at = 0
        while at < min(active.size, self.network.nodes):
            node, at = active.items[at], at + 1
            lowest = self._discharge(node, sign)
            if self._excess[node] * sign > 0 and lowest < _UNREACHED:
                ranks[node] = lowest + 1
                active.push(node)
        self.visits += at

    def _discharge(self, node: i64, sign: i32) -> i64:
        """Push a node's excess along tight arcs to nodes of lower rank.

        Return the lowest rank among the other nodes that its tight arcs lead to, for relabelling.
        """
        ranks, excess, lowest = self._distances, self._excess, i64(_UNREACHED)
        for arc in range(4 * node, 4 * node + 4):
            head = i64(self.network.heads[arc])
            if excess[node] * sign > 0 and self._slack(node, arc, sign) == 0:
                if ranks[head] < ranks[node]:
                    self._push(node, arc, sign)
                else:
                    lowest = min(lowest, ranks[head])
        return lowest

    def _push(self, node: i64, arc: i64, sign: i32) -> None:
        excess, head = self._excess, i64(self.network.heads[arc])
        units, there = excess[node] * sign, excess[head] * sign
        if self._flows[arc] * sign < 0 and self.network.costs[arc] > 0:
            units = min(units, -self._flows[arc] * sign)
        if there < 0:
            self.left -= i64(min(units, -there))
        if there <= 0 < there + units:
            self._active.push(head)
        self._flows[arc] += sign * units
        self._flows[self.network.twin(arc)] -= sign * units
        excess[node] -= sign * units
        excess[head] += sign * units

    def sinks(self) -> vec[i64]:
        """Return, for each source cell, the index of the target cell that the flow matches it with.

        This erases the flow, so call it only once. The sources are handled in falling order of
        `heights`, and each follows the flow to the first unmatched target. Among the cheapest
        matchings, this favours one whose pairs have similar distances, which suits the planners
        best.
        """
        network, ends = self.network, vec[i64]([0] * self.units)
        open_at = vec[i64]([-1] * network.nodes)
        for cell in range(self.units, 2 * self.units):
            open_at[network.places[cell]] = cell
        for cell in range(self.units):
            self._far.push(-self.heights[network.places[cell]], cell)
        while not self._far.is_empty():
            source = self._far.pop()
            node = network.places[source]
            while open_at[node] < 0:
                arc = 4 * node
                while self._flows[arc] <= 0:
                    arc += 1
                self._flows[arc] -= 1
                node = i64(network.heads[arc])
            ends[source], open_at[node] = open_at[node], -1
        return ends
