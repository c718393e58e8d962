"""The moves that can occur at each time in a plan of at most K moves. No bounding box is assumed.

Let φ be a potential with φ(source) − φ(target) = L. A move from a to b *wastes* 1 − φ(a) + φ(b), which
is 0, 1 or 2. A plan of at most K moves wastes at most K − L in total, and this number is the *slack*.

Consider a move, the square that makes it, and the squares that support it. Each of these squares
follows a *route* from a source cell to a target cell. The moves of different squares add up, and so do
their wastes. This gives two rules:

1. The move cannot come before all these squares can have reached their cells. Nor can it come so late
   that they cannot all reach the target.
2. The least wastes of their routes, from any source cell to any target cell, add up to at most the
   slack.

Seen as a flow, the moves of a plan split into cycles, and paths from surplus cells (only in the source)
to missing cells (only in the target). A cycle wastes its length, which is at least 2. This gives a
third rule:

3. If the slack is below 2, the move must lie on a path from a surplus cell to a missing cell that
   wastes at most the slack.

Finally, a move needs some cells to be full and others to be empty. The moves that are possible at
earlier times must allow this, and so must the moves at later times, read backwards. No route leads
through a fixed square. If there are fixed squares, no route gets further from them than the number of
free squares.
"""

from collections.abc import Iterable, Iterator

from slidesq.engine.bounds.matching import Matching
from slidesq.engine.exact import tuning
from slidesq.engine.exact.sat.potentials import Potential, potentials, waste
from slidesq.engine.grid.compass import AROUND, LEFT, RIGHT, SIDES, corners, turn
from slidesq.model.cells import keys_in
from slidesq.model.configuration import Configuration
from slidesq.model.progress import report
from slidesq.model.stopping import checkpoint

Move = tuple[int, int]  # the keys of its start and its end
Support = tuple[list[int], list[int]]  # cells that must be full, and cells that must be empty

RING = list(AROUND)
EDGES = list(SIDES)
# For the offset of each move, its two possible supports, with cells given as offsets from its start.
SUPPORTS = {
    side: [((turn(side, hand), turn(side, hand) + side), ()) for hand in (LEFT, RIGHT)]
    for side in EDGES
} | {side + (left := turn(side, LEFT)): [((side,), (left,)), ((left,), (side,))] for side in EDGES}


class Scope:
    """The moves that a plan of at most `most` moves can make. `moves_at[t]` has those for time t."""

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
        self._routes = [self._wastes(self.source, self.target, most, p) for p in self.potentials]
        self._flow_paths = [  # for rule 3
            self._wastes(self.source - self.target, self.target - self.source, most, potential)
            for potential in (self.potentials if self.slack < 2 else ())
        ]
        cells = (self._flow_paths or self._routes)[0][0].keys() - self._walls
        candidates = (
            (a, offset) for a in cells for offset in RING if a + offset not in self._walls
        )
        supports = {(a, a + offset): self._affordable(a, offset) for a, offset in candidates}
        self._supports = {move: found for move, found in supports.items() if found}
        self._check(len(self._supports) * most)
        self.moves_at = [set(self._supports) for _ in range(most)]
        while self._sweep(self.source, 1) + self._sweep(self.target, -1):
            pass

    def _wastes(
        self, starts: set[int], ends: set[int], most: int, potential: Potential
    ) -> tuple[dict[int, int], dict[int, int]]:
        """Return the least waste from the `starts` to each cell, and from each cell to the `ends`."""
        to = self._least_waste(starts, most, potential, 1)
        return to, self._least_waste(ends, most, potential, -1)

    def _affordable(self, a: int, offset: int) -> list[Support]:
        """Return the supports with which the move from `a` by `offset` passes rules 2 and 3."""
        b, beyond = a + offset, self.slack + 1
        supports = [
            ([a + at for at in full], [a + at for at in empty]) for full, empty in SUPPORTS[offset]
        ]
        for potential, (to, onward) in zip(self.potentials, self._flow_paths, strict=False):
            if to.get(a, beyond) + waste(potential, a, b) + onward.get(b, beyond) > self.slack:
                return []
        for potential, (to, onward) in zip(self.potentials, self._routes, strict=True):
            left = self.slack - to.get(a, beyond) - waste(potential, a, b) - onward.get(b, beyond)
            supports = [
                (full, empty)
                for full, empty in supports
                if sum(to.get(cell, beyond) + onward.get(cell, beyond) for cell in full) <= left
            ]
        return supports

    def _least_waste(
        self, starts: Iterable[int], most: int, potential: Potential, sign: int
    ) -> dict[int, int]:
        """Return the least waste of a route of at most `most` moves from the `starts` to each cell.

        Cells whose waste exceeds the slack are left out. With a negative `sign`, the routes lead from
        each cell to the `starts` instead.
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
        """Yield the cells one king's move from `cell` that the fixed squares do not rule out."""
        for other in (cell + offset for offset in RING):
            is_walled = self._walls and (
                other in self._walls or self._walls.issuperset(corners(cell, other))
            )
            if not is_walled and (self._open is None or other in self._open):
                yield other

    def _sweep(self, start: set[int], direction: int) -> int:
        """Remove the moves that cannot be made so soon after `start` (rule 1), and return their number.

        With a `direction` of −1, time runs backwards from the target. A plan that ends early has even
        less time left after each move, so the backward sweep is valid for such a plan too.
        """
        # For each cell that can be full by now, the fewest moves that bring a square there.
        effort = dict.fromkeys(start, 0)
        may_be_left: set[int] = set()
        dropped = 0

        def is_possible(t: int, move: Move) -> bool:
            a, b = move[::direction]
            return any(
                sum(effort.get(cell, t + 1) for cell in (a, *full)) <= t
                and all(cell not in start or cell in may_be_left for cell in (b, *empty))
                for full, empty in self._supports[move]
            )

        for t, moves in enumerate(self.moves_at[::direction]):
            self._check(len(moves) * len(self.moves_at))
            impossible = {m for m in moves if not is_possible(t, m)}
            moves -= impossible
            dropped += len(impossible)
            arrivals = [(move[::direction][1], effort[move[::direction][0]] + 1) for move in moves]
            may_be_left.update(move[::direction][0] for move in moves)
            for cell, needed in arrivals:
                effort[cell] = min(needed, effort.get(cell, needed))
        return dropped

    def _check(self, entries: int) -> None:
        report("finding the possible moves", entries)
        checkpoint(tuning.SAT_BYTES_PER_SCOPE_ENTRY * entries)


def _within_reach(fixed: set[int], free: int) -> set[int] | None:
    """Return the cells that a chain of `free` squares can reach from a fixed square, or None for all."""
    if not fixed or free >= tuning.SAT_FREE_SQUARES_FOR_ANY_REACH:
        return None
    reached, rim = set(fixed), fixed
    for _ in range(free):
        rim = {cell + side for cell in rim for side in EDGES} - reached
        reached |= rim
    return reached
