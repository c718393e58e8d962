"""Free a defect with a *helper*: a stable square nearby that steps over to close a cycle.

The cells that the helper leaves and takes become a pair of defects, which is cancelled in its turn.
"""

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from slidesq.engine.grid.compass import AROUND, LEFT, RIGHT, distance
from slidesq.engine.grid.containers import Stack
from slidesq.engine.grid.shape import Shape
from slidesq.engine.grid.walker import walk_from
from slidesq.engine.planners.direct.pairing import MOVE
from slidesq.engine.planners.direct.sides import Side
from slidesq.engine.planners.direct.transfers import Transfers
from slidesq.model.cells import EAST
from slidesq.model.progress import report

_MOST_SEARCHES: Final = 24  # for one defect at one time
_LONG_REACH: Final = 64  # moves


@final
class Helpers:
    def __init__(self, transfers: Transfers) -> None:
        self.transfers = transfers
        self.moves: i64 = 0  # made by helpers that were kept
        self._searches: i64 = 0
        self._touched = Stack()

    def take_cells(self) -> vec[i64]:
        """The cells that helpers have left or taken since the last call."""
        cells = self._touched.copy()
        self._touched.clear()
        return cells

    def free(self, defect: i64, regret: i64, radius: i64, is_choosy: bool) -> bool:
        """Try helpers within `radius`, each with a transfer after it. Their way back counts too.

        A choosy search asks that a square at the defect has become stable. Otherwise any new
        cycle will do, as it may free a square that can come to the defect from afar.
        """
        self._searches = 0
        reach = min(regret // (2 * MOVE), 2 * radius)
        for side in (self.transfers.first, self.transfers.second):
            for square in _stable_squares(side.shape, defect, radius):
                for hand in (LEFT, RIGHT):
                    if self._searches >= _MOST_SEARCHES:
                        return False
                    if reach > _LONG_REACH:
                        report("looking for a helper", int(radius))
                    path = self._way_to_a_cycle(side.shape, square, hand, reach)
                    if len(path) > 1 and self._try(side, path, defect, regret, is_choosy):
                        return True
            self._searches //= 2
        return False

    def _way_to_a_cycle(self, shape: Shape, square: i64, hand: i64, reach: i64) -> vec[i64]:
        shape.lift(square)
        path = walk_from(shape, square, hand, reach)
        at: i64 = 1
        while at < len(path) and (shape.degree(path[at]) < 2 or path[at] == square):
            at += 1
        shape.place(square)
        self.transfers.effort += len(path) // 8
        is_usable = at < len(path) and self.transfers.fence.holds(path[at])
        return path[: at + 1] if is_usable else vec[i64]()

    def _try(self, side: Side, path: vec[i64], defect: i64, regret: i64, is_choosy: bool) -> bool:
        transfers, start, end = self.transfers, path[0], path[len(path) - 1]
        if start == defect or end == defect:
            return False
        count, before = side.count(), _stable_around(side.shape, defect)
        self._repartner(start, end)
        side.walk(path)
        if not is_choosy or _stable_around(side.shape, defect) > before:
            self._searches += 1
            if transfers.cancel(defect, regret - 2 * MOVE * (len(path) - 1)):
                self.moves += len(path) - 1
                self._touched.push(start)
                self._touched.push(end)
                return True
        self._repartner(end, start)
        side.rewind(count)
        return False

    def _repartner(self, start: i64, end: i64) -> None:
        """Before a square goes from `start` to `end`: a defect there vanishes, or one appears."""
        transfers = self.transfers
        one = transfers.pairing.partner(start) if transfers.is_defect(start) else start
        other = transfers.pairing.partner(end) if transfers.is_defect(end) else end
        transfers.pairing.pair(one, other)


def _stable_squares(shape: Shape, centre: i64, radius: i64) -> list[i64]:
    """The nearest first."""
    span = range(-int(radius), int(radius) + 1)
    if len(span) ** 2 > shape.size:
        near = [cell for cell in shape.squares() if distance(cell, centre) <= radius]
    else:
        near = [centre + dx * EAST + dy for dx in span for dy in span]
    stable = [cell for cell in near if shape.is_full(cell) and shape.is_stable(cell)]
    return sorted(stable, key=lambda cell: (distance(cell, centre), cell))


def _stable_around(shape: Shape, centre: i64) -> i64:
    count: i64 = 4 if shape.is_full(centre) and shape.is_stable(centre) else 0
    for step in AROUND:
        if shape.is_full(centre + step) and shape.is_stable(centre + step):
            count += 1
    return count
