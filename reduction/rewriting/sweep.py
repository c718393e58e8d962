"""Choosing the order in which the line of the variables visits the nodes, and a part for each node.

Imagine cutting the instance at some column. The edges that cross the cut are *open*. Listed from the
highest bar to the lowest, they form the *tape*. The line passes between two of them, at the *head*.

A node can come next if its open edges are consecutive on the tape. In a plane map, some node always
can. The node replaces its open edges on the tape by its other edges. To move the head past an edge, we
end the edge in a new variable, and restart it on the other side of the line.

Each column costs one square per open edge, plus a constant. A beam search keeps the total cost low.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from heapq import nsmallest
from operator import itemgetter
from typing import NamedTuple

import networkx as nx

from slidesq.model.progress import report
from slidesq.model.stopping import checkpoint
from slidesq.reduction.rewriting.network import Network, ring_from
from slidesq.reduction.rewriting.parts import CLAUSE_WIDTH, VARIABLE_WIDTH, Part, parts_for
from slidesq.reduction.rewriting.plane import FORK, VARIABLE

_COLUMN = 8  # the squares per column, not counting those of open edges
_PASS = CLAUSE_WIDTH + VARIABLE_WIDTH  # the columns needed to move the head past an edge
_REACH = 8  # nodes further from the head are considered only if no nearer node can come next
_BEAM = 3  # the beam's width; trying more starts helps more than widening the beam
# The search assumes that a longer tape stays longer for this many columns. Tries alternate the values.
_FORESIGHTS = 20_000, 4_000


@dataclass(frozen=True)
class Option:
    """One way to place a node: the head visits the `stops`, and then `part` is added.

    The stops are counted from the node's first open edge, and `columns` is the estimated width. `plugs`
    says which of the new edges start in plugs. `above` is the number of new edges above the line.
    """

    columns: int
    stops: tuple[int, ...]
    part: Part
    plugs: tuple[bool, ...]
    above: int


class Step(NamedTuple):
    """The placement of one node, which removes `taken` edges from the tape, starting at index `first`."""

    node: int
    first: int
    taken: int
    option: Option


class State(NamedTuple):
    """A partial sweep, with its last `step` and the state `before` that step.

    For each open edge, `halves` holds the half at which it will end, `nodes` holds that half's node,
    and `plugs` says whether it starts in a plug. `squares` is the cost so far. `work` is the least
    number of columns that the placed nodes need.
    """

    halves: tuple[int, ...]
    nodes: tuple[int, ...]
    plugs: tuple[bool, ...]
    head: int
    squares: int
    work: int
    step: Step | None
    before: "State | None"

    def steps(self) -> list[Step]:
        steps, state = [], self
        while state.step is not None and state.before is not None:
            steps.append(state.step)
            state = state.before
        return steps[::-1]


@cache
def _options(kind: int, signs: tuple[int, ...], plugs: tuple[bool, ...], head: int) -> list[Option]:
    """Return the cheapest ways to place a node. `plugs` says which of its open edges start in plugs.

    `signs` lists the node's signs clockwise, starting at its last open edge. An edge between two
    sockets needs a clause, whose cost is counted at the first socket. An edge cannot join two plugs.
    Moving the head past the edge fixes this, because the edge then restarts in a socket.
    """
    taken, new = len(plugs), len(signs) - len(plugs)
    best: dict[tuple[int, tuple[bool, ...]], Option] = {}
    for stop in range(taken + 1):
        turned = signs[taken - stop :] + signs[: taken - stop]
        for above in range(new + 1):
            for part in parts_for(kind, turned, stop + above):
                ends = [not part.ports[stop - 1 - at].is_socket for at in range(taken)]
                starts = tuple(not port.is_socket for port in part.ports[stop : stop + new])
                clashes = [at for at in range(taken) if ends[at] and plugs[at]]
                low = min(head, stop, *clashes)
                high = max(head, stop, *(at + 1 for at in clashes))
                stops = (low, high, stop) if head <= stop else (high, low, stop)
                passes = 2 * (high - low) - abs(stop - head)
                sockets = new - sum(starts) - sum(ends)
                columns = part.width + _PASS * passes + CLAUSE_WIDTH * sockets
                if (above, starts) not in best or columns < best[above, starts].columns:
                    best[above, starts] = Option(columns, stops, part, starts, above)
    least = min(option.columns for option in best.values())
    return [option for option in best.values() if option.columns <= least + _PASS]


def sweep(network: Network, tries: int) -> list[Step]:
    """Return the steps for all nodes, using the best of `tries` searches for each component.

    Each search has a different start, which decides which face is the outer face.
    """
    graph = nx.Graph([(at, network.node_at[half ^ 1]) for half, at in network.node_at.items()])
    steps = []
    for members in sorted(map(sorted, nx.connected_components(graph))):
        search, starts = _Sweep(network, members), network.outer_halves(members)[:tries]
        runs = (search.run(start, _FORESIGHTS[at % 2]) for at, start in enumerate(starts))
        steps += min(runs, key=lambda state: state.squares).steps()
    return steps


class _Sweep:
    """The beam search for one connected component of the network, whose nodes are `members`."""

    def __init__(self, network: Network, members: list[int]) -> None:
        self._network, self._members = network, members
        self._known: dict[tuple[int, ...], tuple[tuple[int, ...], ...]] = {}
        self._work = {}
        for at in members:
            signs = self._around(tuple(network.nodes[at].ring[:1]))[0]
            options = _options(network.nodes[at].kind, signs, (), 0)
            shared = CLAUSE_WIDTH // 2 * len(signs)  # an edge's clause belongs to both of its ends
            self._work[at] = min(option.columns for option in options) - shared

    def _around(self, taken: tuple[int, ...]) -> tuple[tuple[int, ...], ...]:
        """Return a node's signs for `_options`, and the far halves and nodes of its new edges."""
        if taken not in self._known:
            network = self._network
            node = network.nodes[network.node_at[taken[0]]]
            new = [half for half in ring_from(node.ring, taken[0]) if half not in taken]
            is_choice = node.kind in (VARIABLE, FORK)
            signs = (network.signs[half] if is_choice else 0 for half in (*taken[::-1], *new))
            halves = tuple(half ^ 1 for half in new)
            self._known[taken] = tuple(signs), halves, tuple(network.node_at[h] for h in halves)
        return self._known[taken]

    def run(self, start: int, foresight: int) -> State:
        """Return the best sweep that starts at the node of the half `start`, in that half's face."""
        network, at = self._network, self._network.node_at[start]
        signs, halves, nodes = self._around((start,))
        halves, nodes = (start ^ 1, *halves), (network.node_at[start ^ 1], *nodes)
        empty = State((), (), (), 0, 0, 0, None, None)
        states = [
            State(halves, nodes, o.plugs, o.above, o.columns * _COLUMN, 0, Step(at, 0, 0, o), empty)
            for o in _options(network.nodes[at].kind, signs, (), 0)
        ]
        for done in range(1, len(self._members)):
            report("laying out; nodes", done, len(self._members))
            checkpoint()
            height = _COLUMN + len(states[0].halves)
            offers = [offer for state in states for offer in self._offers(state, height, foresight)]
            kept: dict[object, State] = {}
            for offer in nsmallest(3 * _BEAM, offers, key=itemgetter(0)):
                state = self._after(*offer[1:])
                kept.setdefault((state.halves, state.plugs, state.head), state)
                if len(kept) == _BEAM:
                    break
            states = list(kept.values())
        return min(states, key=lambda state: state.squares)

    def _ready(self, state: State) -> Iterator[tuple[int, int]]:
        """Yield the range on the tape of each node that can come next, nearest to the head first."""
        nodes, head, seen, is_found = state.nodes, state.head, set(), False
        for distance in range(max(head, len(nodes) - head)):
            if is_found and distance > _REACH:
                return
            for at in (head - 1 - distance, head + distance):
                if 0 <= at < len(nodes) and (node := nodes[at]) not in seen:
                    seen.add(node)
                    first, count = nodes.index(node), nodes.count(node)
                    if nodes[first : first + count].count(node) == count:
                        is_found = True
                        yield first, first + count

    def _offers(
        self, state: State, height: int, foresight: int
    ) -> Iterator[tuple[int, State, int, Step]]:
        """Yield each possible next step, as (rank, state, squares, step). A lower rank is better.

        To make different states comparable, the rank prices all remaining work at the same `height`.
        """
        head, length = state.head, len(state.halves)
        for first, end in self._ready(state):
            node, near = state.nodes[first], min(max(head, first), end)
            signs, halves, _ = self._around(state.halves[first:end])
            longer = length + len(halves) - (end - first)
            travelled = state.squares + _PASS * abs(head - near) * (_COLUMN + length)
            outlook = foresight * longer - height * (state.work + self._work[node])
            kind, plugs = self._network.nodes[node].kind, state.plugs[first:end]
            for option in _options(kind, signs, plugs, near - first):
                squares = travelled + option.columns * (_COLUMN + (length + longer) // 2)
                yield squares + outlook, state, squares, Step(node, first, end - first, option)

    def _after(self, state: State, squares: int, step: Step) -> State:
        first, end, head = step.first, step.first + step.taken, state.head
        _, halves, nodes = self._around(state.halves[first:end])
        north = state.plugs[: min(head, first)] + (False,) * (first - head)
        south = (False,) * (head - end) + state.plugs[max(head, end) :]
        return State(
            state.halves[:first] + halves + state.halves[end:],
            state.nodes[:first] + nodes + state.nodes[end:],
            north + step.option.plugs + south,
            first + step.option.above,
            squares,
            state.work + self._work[step.node],
            step,
            state,
        )
