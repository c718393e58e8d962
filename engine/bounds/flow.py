"""A cheapest flow of one unit from each source cell to some target cell, by the primal-dual method.

Node *heights* never fall along an arc by more than its cost, and flow only runs where they fall by
exactly that: on *tight* arcs. When every unit has arrived, that proves the flow cheapest, and the
heights are the certificate.

A round shifts the heights until each node has a tight path to a target that is open. Units then go
down these paths in one wave, all together and as far as they can, and a short push-relabel spreads
those that have piled up. They may stay anywhere until the next round. That has the opposite `sign`:
what is lacking travels towards the units.

OR-Tools' cost scaling gives no heights; SciPy's assignment solvers need an entry for every pair.
"""

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i32, i64

from slidesq.engine.bounds.network import Network
from slidesq.engine.grid.containers import Heap, Stack
from slidesq.model.progress import report
from slidesq.model.stopping import checkpoint

_UNREACHED: Final = 1 << 60
_PATIENCE: Final = 24  # rounds; if they leave many units, a coarser network gives better heights
_MANY: Final = 32  # one unit in so many
_SCALE: Final = 2  # bits by which it is coarser
_COARSEST: Final = 32  # bits, which is all of them
_NEAR: Final = 64  # slack, a power of 2: nodes with less wait in buckets, and the others in a heap


@final
class Flow:
    def __init__(self, network: Network, units: i64) -> None:
        """The network's first `units` cells are the sources, and the others the targets."""
        self.network = network
        self.units = self.left = units
        self.heights = vec[i64]([0] * network.nodes)
        self.visits: i64 = 0  # of nodes
        self._flows = vec[i32]([0] * len(network.heads))  # an arc's is minus its twin's
        self._excess = vec[i32]([0] * network.nodes)
        self._distances = vec[i64]([0] * network.nodes)
        self._order, self._active, self._far = Stack(), Stack(), Heap()
        self._buckets = vec[i64]([-1] * _NEAR)  # for each distance, its newest entry
        self._entries = Stack()  # a node and the bucket's entry before, in turn

    def solve(self, coarseness: i64 = 0) -> None:
        """Rounds are many where distances vary widely. Heights from a coarser map then cut them."""
        self._restart(coarseness)
        if not self._run(_PATIENCE, self.units // _MANY) and coarseness < _COARSEST:
            for node in range(self.network.nodes):
                self.heights[node] >>= _SCALE
            self.solve(coarseness + _SCALE)
            for node in range(self.network.nodes):
                self.heights[node] <<= _SCALE
            self._restart(coarseness)
        self._run(_UNREACHED, 0)

    def _restart(self, coarseness: i64) -> None:
        """Drop the flow, and lower the heights until no arc is too steep."""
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
        """Whether that many rounds leave at most `until` units."""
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
        """What a unit wastes along an arc, or for a negative `sign`, against it."""
        cost = self.network.costs[arc]
        if self._flows[arc] * sign < 0:  # it would cancel a unit
            cost = -cost
        return cost - i64(sign) * (self.heights[node] - self.heights[i64(self.network.heads[arc])])

    def _start_at_open_ends(self, sign: i32) -> None:
        self._order.clear()
        self.visits += self.network.nodes
        for node in range(self.network.nodes):
            self._distances[node] = _UNREACHED
            if self._excess[node] * sign < 0:
                self._distances[node] = 0
                self._order.push(node)

    def _spread(self, sign: i32) -> None:
        """Dijkstra's search for the least slack to an open end. It lists the nodes in `_order`."""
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
                            elif slack < _NEAR:
                                entries.push(head)
                                entries.push(buckets[(level + slack) & (_NEAR - 1)])
                                buckets[(level + slack) & (_NEAR - 1)] = entries.size - 2
                                waiting += 1
                            else:
                                far.push(level + slack, head)
            if waiting == 0 and far.is_empty():
                return
            level = level + 1 if waiting > 0 else far.least()
            entry, buckets[level & (_NEAR - 1)] = buckets[level & (_NEAR - 1)], -1
            while entry >= 0:
                node, entry, waiting = entries.items[entry], entries.items[entry + 1], waiting - 1
                if distances[node] == level:
                    order.push(node)
            while not far.is_empty() and far.least() == level:
                node = far.pop()
                if distances[node] == level:
                    order.push(node)

    def _send_a_wave(self, sign: i32) -> None:
        """From the furthest node to the nearest. One unit at least arrives, so the rounds end."""
        ranks, order = self._distances, self._order
        for at in range(order.size):
            ranks[order.items[at]] = at
        for at in range(order.size - 1, -1, -1):
            if self._excess[order.items[at]] * sign > 0:
                self._discharge(order.items[at], sign)

    def _push_and_relabel(self, sign: i32) -> None:
        """On the tight arcs, for about as long as a search takes."""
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
        """Push to lower ranks. Return the lowest of the other ranks that tight arcs lead to."""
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
        """For each source, the cell where its unit ends. This uses the flow up.

        The highest source goes first, and stops at the first open target. Of all cheapest
        matchings, that gives one with ways of like length, which planners do best with.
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
