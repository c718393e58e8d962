"""Free a defect with a *helper*: a stable square nearby that steps over to close a cycle.

The cells that the helper leaves and takes become a pair of defects, which is cancelled in its turn.
"""

from typing import Final, final

from librt.vecs import append, vec
from mypy_extensions import i64

from slidesq.engine.grid.compass import AROUND, LEFT, RIGHT, distance
from slidesq.engine.grid.containers import Heap, Stack
from slidesq.engine.grid.shape import Shape
from slidesq.engine.grid.walker import walk_from
from slidesq.engine.planners.direct.pairing import MOVE
from slidesq.engine.planners.direct.sides import Side
from slidesq.engine.planners.direct.transfers import Transfers
from slidesq.model.cells import EAST
from slidesq.model.progress import report
from slidesq.model.stopping import checkpoint

# Raising any of these frees more defects cheaply, and costs effort on all that cannot be freed.
_HEMMED_IN: Final = 100  # nodes; a search that fails within so few may be freed by a helper
_CLOSE_BY: Final = 3  # cells
_MOST_SEARCHES: Final = 24  # for one defect at one time
_LINKS: Final = 3  # helpers in a chain
_LINK_MOVES: Final = 2  # for each of them
_CHAIN_RADIUS: Final = 32  # cells around the defect


@final
class Helpers:
    def __init__(self, transfers: Transfers) -> None:
        self.transfers = transfers
        self.moves: i64 = 0  # made by helpers that were kept
        self._searches: i64 = 0
        self._is_choosy = True
        self._reach: i64 = 0  # the moves that a helper may make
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
        self._searches, self._is_choosy = 0, is_choosy
        self._reach = min(regret // (2 * MOVE), 2 * radius)
        for side in (self.transfers.first, self.transfers.second):
            if self._try_each(side, self._near(side.shape, defect, radius), defect, regret, 1):
                return True
            self._searches //= 2
        return False

    def free_if_hemmed_in(self, defect: i64, regret: i64, may_chain: bool) -> None:
        """After a search that has failed. One helper close by is tried, and then a chain of them.

        In a chain, each helper makes the next one stable, and the last one the defect's own square.
        """
        transfers = self.transfers
        if transfers.nodes < _HEMMED_IN and self.free(defect, regret, _CLOSE_BY, True):
            return
        is_short = distance(defect, transfers.pairing.partner(defect)) <= _CLOSE_BY
        if may_chain and is_short and not transfers.can_leave(defect):
            side = transfers.first if transfers.first.shape.is_full(defect) else transfers.second
            self._searches, self._is_choosy, self._reach = 0, True, _LINK_MOVES
            squares = self._near(side.shape, defect, min(regret // 2, i64(_CHAIN_RADIUS)))
            self._try_each(side, squares, defect, regret, _LINKS)

    def _try_each(
        self, side: Side, squares: vec[i64], defect: i64, regret: i64, links: i64
    ) -> bool:
        """The stable ones of the squares as helpers, and after each, up to `links` − 1 of the others."""
        shape, stable, others = side.shape, vec[i64](), vec[i64]()
        for square in squares:
            if shape.can_lift(square):
                stable = append(stable, square)
            else:
                others = append(others, square)
        shape.effort += len(squares)
        before = _stable_around(shape, defect)
        for square in stable:
            for hand in (LEFT, RIGHT):
                if self._searches >= _MOST_SEARCHES:
                    return False
                if self._reach > 64:  # such walks take a while
                    report("looking for a helper", int(self._reach))
                    checkpoint()
                path = self._way_to_a_cycle(shape, square, hand, self._reach)
                if len(path) < 2 or square == defect or path[len(path) - 1] == defect:
                    continue
                count, end, left = (
                    side.count(),
                    path[len(path) - 1],
                    regret - 2 * MOVE * (len(path) - 1),
                )
                self._repartner(square, end)
                side.walk(path)
                if self._goes_on(side, others, defect, left, links - 1, before):
                    self.moves += len(path) - 1
                    self._touched.push(square)
                    self._touched.push(end)
                    return True
                self._repartner(end, square)
                side.rewind(count)
        return False

    def _goes_on(
        self, side: Side, squares: vec[i64], defect: i64, regret: i64, links: i64, before: i64
    ) -> bool:
        if not self._is_choosy or _stable_around(side.shape, defect) > before:
            self._searches += 1
            if self.transfers.cancel(defect, regret):
                return True
        return (
            links > 0
            and regret >= 2 * MOVE
            and self._try_each(side, squares, defect, regret, links)
        )

    def _near(self, shape: Shape, centre: i64, radius: i64) -> vec[i64]:
        """The squares with a bare side, the nearest first."""
        near = vec[i64]()
        if (2 * radius + 1) * (2 * radius + 1) > shape.size:
            near = shape.squares()
        else:
            for dx in range(-radius, radius + 1):
                for dy in range(-radius, radius + 1):
                    near = append(near, centre + dx * EAST + dy)
        order = Heap()
        for cell in near:
            if distance(cell, centre) <= radius and shape.is_full(cell) and shape.degree(cell) < 4:
                order.push(distance(cell, centre), cell)
        shape.effort += len(near)
        near = vec[i64]()
        while not order.is_empty():
            near = append(near, order.pop())
        return near

    def _way_to_a_cycle(self, shape: Shape, square: i64, hand: i64, reach: i64) -> vec[i64]:
        shape.lift(square)
        path = walk_from(shape, square, hand, reach)
        at: i64 = 1
        while at < len(path) and (shape.degree(path[at]) < 2 or path[at] == square):
            at += 1
        shape.place(square)
        shape.effort += 10 + 2 * len(path)
        is_usable = at < len(path) and self.transfers.constraints.holds(path[at])
        return path[: at + 1] if is_usable else vec[i64]()

    def _repartner(self, start: i64, end: i64) -> None:
        """Before a square goes from `start` to `end`: a defect there vanishes, or one appears."""
        transfers = self.transfers
        one = transfers.pairing.partner(start) if transfers.is_defect(start) else start
        other = transfers.pairing.partner(end) if transfers.is_defect(end) else end
        transfers.pairing.pair(one, other)


def _stable_around(shape: Shape, centre: i64) -> i64:
    count: i64 = 4 if shape.is_full(centre) and shape.can_lift(centre) else 0
    for step in AROUND:
        if shape.is_full(centre + step) and shape.can_lift(centre + step):
            count += 1
    return count
