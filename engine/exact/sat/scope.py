"""The moves that can occur at each step of a plan of at most K moves. No box is assumed.

Let φ be a potential with φ(source) − φ(target) = L. A move from a to b *wastes* 1 − φ(a) + φ(b),
which is 0, 1 or 2, and a plan of at most K moves wastes at most K − L in all: the *slack*. Follow
the square that makes a given move, and those that support it. Each came from a source cell and goes
on to a target cell, and the moves and wastes of different squares add up. So

1. the move cannot come before all of them can have got there, or so late that they cannot all get
   to the target;
2. the least wastes of their ways from any source cell to any target cell add up to at most the slack.

As a flow, all moves split into paths from surplus to missing cells, and cycles. A cycle wastes its
length, 2 or more. So

3. with a slack below 2, the moving square's way must be within the slack even when it has to lead
   from a surplus to a missing cell.

Lastly, a move needs cells that can be full or empty at its step, by the moves kept before it and,
read backwards, by those kept after it. No way leads through a fixed square, or further from all of
them than there are free squares.
"""

from collections.abc import Iterable, Iterator

from slidesq.engine.bounds.matching import Matching
from slidesq.engine.exact.sat.potentials import Potential, potentials, waste
from slidesq.engine.grid.compass import AROUND, LEFT, RIGHT, SIDES, corners, turn
from slidesq.model.cells import keys_in
from slidesq.model.configuration import Configuration
from slidesq.model.progress import report
from slidesq.model.stopping import checkpoint

Move = tuple[int, int]
Support = tuple[list[int], list[int]]  # cells that must be full, and cells that must be empty

_FAR = 20  # free squares; so many reach further than any search goes

RING = list(AROUND)
EDGES = list(SIDES)
# For each step, its two ways of being supported: cells that must be full, and must be empty.
SUPPORTS = {
    side: [((turn(side, hand), turn(side, hand) + side), ()) for hand in (LEFT, RIGHT)]
    for side in EDGES
} | {side + (left := turn(side, LEFT)): [((side,), (left,)), ((left,), (side,))] for side in EDGES}


class Scope:
    """`steps[t]` holds the pairs of keys that can be move t, counted from 0."""

    def __init__(
        self,
        source: Configuration,
        target: Configuration,
        fixed: bytes,
        matching: Matching,
        most: int,
    ) -> None:
        self.source, self.target = set(keys_in(source.table)), set(keys_in(target.table))
        self.slack = most - matching.cost
        self.potentials = potentials(matching)
        self._walls = set(keys_in(fixed))
        self._open = _within_reach(self._walls, len(source) - len(self._walls))
        self._passing = [self._ways(self.source, self.target, most, p) for p in self.potentials]
        self._repairing = [
            self._ways(self.source - self.target, self.target - self.source, most, potential)
            for potential in (self.potentials if self.slack < 2 else ())
        ]
        cells = (self._repairing or self._passing)[0][0].keys() - self._walls
        steps = ((a, step) for a in cells for step in RING if a + step not in self._walls)
        supports = {(a, a + step): self._affordable(a, step) for a, step in steps}
        self._supports = {move: ways for move, ways in supports.items() if ways}
        self._check(len(self._supports) * most)
        self.steps = [set(self._supports) for _ in range(most)]
        while self._sweep(self.source, 1) + self._sweep(self.target, -1):
            pass

    def _ways(
        self, starts: set[int], ends: set[int], most: int, potential: Potential
    ) -> tuple[dict[int, int], dict[int, int]]:
        """The least waste to each cell from the `starts`, and from it on to the `ends`."""
        return self._least_waste(starts, most, potential, 1), self._least_waste(
            ends, most, potential, -1
        )

    def _affordable(self, a: int, step: int) -> list[Support]:
        """Rules 2 and 3: the ways of supporting a move that are within the slack, as cells."""
        b, beyond = a + step, self.slack + 1
        ways = [
            ([a + at for at in full], [a + at for at in empty]) for full, empty in SUPPORTS[step]
        ]
        for potential, (to, onward) in zip(self.potentials, self._repairing, strict=False):
            if to.get(a, beyond) + waste(potential, a, b) + onward.get(b, beyond) > self.slack:
                return []
        for potential, (to, onward) in zip(self.potentials, self._passing, strict=True):
            left = self.slack - to.get(a, beyond) - waste(potential, a, b) - onward.get(b, beyond)
            ways = [
                (full, empty)
                for full, empty in ways
                if sum(to.get(cell, beyond) + onward.get(cell, beyond) for cell in full) <= left
            ]
        return ways

    def _least_waste(
        self, starts: Iterable[int], most: int, potential: Potential, sign: int
    ) -> dict[int, int]:
        """For each cell, the least waste of at most `most` steps to it, if within the slack.

        With a negative `sign` the steps lead from it to the `starts`.
        """
        least = dict.fromkeys(starts, 0)
        frontier = {cell: 0 for cell in least if cell not in self._walls}
        for _ in range(most):
            self._check(len(least) * len(self.potentials))
            reached: dict[int, int] = {}
            for cell, spent in frontier.items():
                for other in self._onward(cell):
                    offer = spent + 1 + sign * (potential(other) - potential(cell))
                    if offer < least.get(other, self.slack + 1):
                        least[other] = reached[other] = offer
            frontier = reached
        return least

    def _onward(self, cell: int) -> Iterator[int]:
        for other in (cell + step for step in RING):
            is_walled = self._walls and (
                other in self._walls or self._walls.issuperset(corners(cell, other))
            )
            if not is_walled and (self._open is None or other in self._open):
                yield other

    def _sweep(self, start: set[int], direction: int) -> int:
        """Drop the moves that cannot be made so soon after `start`, and count them.

        Backwards, a plan that ends early has less time for each move, so it is covered as well.
        """
        effort = dict.fromkeys(start, 0)  # the cells that can be full, and a square's moves to them
        may_be_left: set[int] = set()
        dropped = 0

        def is_possible(t: int, move: Move) -> bool:
            a, b = move[::direction]
            return any(
                sum(effort.get(cell, t + 1) for cell in (a, *full)) <= t
                and all(cell not in start or cell in may_be_left for cell in (b, *empty))
                for full, empty in self._supports[move]
            )

        for t, step in enumerate(self.steps[::direction]):
            self._check(len(step) * len(self.steps))
            impossible = {m for m in step if not is_possible(t, m)}
            step -= impossible
            dropped += len(impossible)
            arrivals = [(move[::direction][1], effort[move[::direction][0]] + 1) for move in step]
            may_be_left.update(move[::direction][0] for move in step)
            for cell, moves in arrivals:
                effort[cell] = min(moves, effort.get(cell, moves))
        return dropped

    def _check(self, entries: int) -> None:
        report("finding the cells in play", entries)
        checkpoint(200 * entries)


def _within_reach(fixed: set[int], free: int) -> set[int] | None:
    """The cells that a chain of so many squares can get to, or None if that says nothing."""
    if not fixed or free >= _FAR:
        return None
    reached, rim = set(fixed), fixed
    for _ in range(free):
        rim = {cell + side for cell in rim for side in EDGES} - reached
        reached |= rim
    return reached
