"""A cheapest flow of one unit from each source cell to some target cell, by the primal-dual method.

Node *heights* never fall along an arc by more than its cost, and flow only runs where they fall by
exactly that. When every unit has arrived, that proves the flow cheapest, and the heights are the
certificate. Rounds alternate: shift the heights until each open end has a tight path, then push as
many units as fit along such paths.

OR-Tools' cost scaling took three to four times as long on the paper's instances, and gives no
heights; SciPy's assignment solvers need an entry for every pair.
"""

from typing import Final, final

from librt.vecs import append, vec
from mypy_extensions import i32, i64

from slidesq.engine.bounds.network import Network
from slidesq.engine.grid.containers import Heap, Stack
from slidesq.model.progress import report

_UNREACHED: Final = 1 << 60
_PASSES: Final = 10  # of pushing, before the heights shift again
_PATIENCE: Final = 16  # rounds, before a coarser network is asked for better heights
_SCALE: Final = 2  # bits by which it is coarser


@final
class Flow:
    def __init__(self, network: Network, units: i64) -> None:
        """The network's first `units` nodes are the sources, and as many after them the targets."""
        self.network = network
        self.units = self.left = units
        self.heights = vec[i64]([0] * network.nodes)
        self.flows = vec[i32]([0] * len(network.heads))  # an arc's is minus its twin's
        self.excess = vec[i32]([0] * network.nodes)
        self._distances = vec[i64]([0] * network.nodes)
        self._cursors = vec[i64]([0] * network.nodes)
        self._queue, self._stack = Heap(), Stack()

    def solve(self, coarseness: i64 = 0) -> None:
        """Rounds are many where distances vary widely. Heights from a coarser map then cut them."""
        self._restart(coarseness)
        if self._run(_PATIENCE, self.units // 64):
            self._run(_UNREACHED, 0)
            return
        for node in range(self.network.nodes):
            self.heights[node] >>= _SCALE
        self.solve(coarseness + _SCALE)
        for node in range(self.network.nodes):
            self.heights[node] <<= _SCALE
        self._restart(coarseness)
        self._run(_UNREACHED, 0)

    def _restart(self, coarseness: i64) -> None:
        """Drop the flow, and lower the heights until no arc is too steep."""
        self.network.measure(coarseness)
        for arc in range(len(self.flows)):
            self.flows[arc] = 0
        for unit in range(self.units):
            self.excess[unit], self.excess[self.units + unit] = 1, -1
        self.left = self.units
        for node in range(self.network.nodes):
            self._distances[node], self.heights[node] = self.heights[node], 0
            self._queue.push(self._distances[node], node)
        self._spread(1)
        self.heights, self._distances = self._distances, self.heights

    def _run(self, rounds: i64, until: i64) -> bool:
        """Whether that many rounds leave at most `until` units."""
        sign: i32 = 1
        while self.left > until and rounds > 0:
            self._shift_heights(sign)
            for _pass in range(i64(_PASSES)):
                report("matching", int(self.units - self.left), int(self.units))
                before = self.left
                self._push_units(sign)
                if self.left == before or self.left == 0:
                    break
            sign, rounds = -sign, rounds - 1
        return self.left <= until

    def _slack(self, node: i64, arc: i64, sign: i32) -> i64:
        """What a unit wastes along an arc, or for a negative `sign`, against it."""
        cost = self.network.costs[arc]
        if self.flows[arc] * sign < 0:  # it would cancel a unit
            cost = -cost
        return cost - i64(sign) * (self.heights[node] - self.heights[i64(self.network.heads[arc])])

    def _shift_heights(self, sign: i32) -> None:
        """By the least slack from an open source, or for a negative `sign`, to an open target."""
        for node in range(self.network.nodes):
            self._distances[node] = _UNREACHED
            if self.excess[node] == sign:
                self._distances[node] = 0
                self._stack.push(node)
        self._spread(sign)
        for node in range(self.network.nodes):
            self.heights[node] -= i64(sign) * self._distances[node]

    def _spread(self, sign: i32) -> None:
        """Dijkstra's search. Nodes at the current distance skip the queue."""
        network, distances, queue, level = self.network, self._distances, self._queue, self._stack
        while level.size > 0 or not queue.is_empty():
            if level.size > 0:
                node = level.pop()
            else:
                claimed = queue.least()
                node = queue.pop()
                if claimed > distances[node]:
                    continue
            for arc in range(network.first[node], network.first[node + 1]):
                head, slack = i64(network.heads[arc]), self._slack(node, arc, sign)
                if distances[node] + slack < distances[head]:
                    distances[head] = distances[node] + slack
                    if slack == 0:
                        level.push(head)
                    else:
                        queue.push(distances[head], head)

    def _push_units(self, sign: i32) -> None:
        """Dinic's blocking flow on the tight arcs."""
        network, depths, cursors, order = self.network, self._distances, self._cursors, self._stack
        for node in range(network.nodes):
            depths[node], cursors[node] = _UNREACHED, network.first[node]
            if self.excess[node] == sign:
                depths[node] = 0
                order.push(node)
        place: i64 = 0
        while place < order.size:
            node = order.items[place]
            for arc in range(network.first[node], network.first[node + 1]):
                head = i64(network.heads[arc])
                if depths[head] == _UNREACHED and self._slack(node, arc, sign) == 0:
                    depths[head] = depths[node] + 1
                    order.push(head)
            place += 1
        order.clear()
        for node in range(2 * self.units):
            if self.excess[node] == sign:
                self._push_from(node, sign)

    def _push_from(self, start: i64, sign: i32) -> None:
        network, depths, cursors, path = self.network, self._distances, self._cursors, self._stack
        node = start
        while self.excess[node] != -sign:
            arc = cursors[node]
            if arc == network.first[node + 1]:
                if path.size == 0:
                    return
                node = path.pop()
                cursors[node] += 1
            elif (
                depths[i64(network.heads[arc])] > depths[node] and self._slack(node, arc, sign) == 0
            ):
                path.push(node)
                node = i64(network.heads[arc])
            else:
                cursors[node] += 1
        self.excess[start] = self.excess[node] = 0
        self.left -= 1
        while path.size > 0:
            arc = cursors[path.pop()]
            self.flows[arc] += sign
            self.flows[i64(network.twins[arc])] -= sign

    def sinks(self) -> vec[i64]:
        """For each source, the target where its unit ends. This uses the flow up."""
        network, cursors = self.network, self.network.first[:]
        ends = vec[i64]()
        for source in range(self.units):
            node = source
            while not (self.units <= node < 2 * self.units and self.excess[node] == 0):
                while self.flows[cursors[node]] <= 0:
                    cursors[node] += 1
                self.flows[cursors[node]] -= 1
                node = i64(network.heads[cursors[node]])
            self.excess[node] = -1
            ends = append(ends, node)
        return ends
