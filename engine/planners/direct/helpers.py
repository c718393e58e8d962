"""Helpers, which free a defect that no transfer can cancel.

A *helper* is a stable square near the defect that walks to a cell where it closes a cycle. The cycle
makes cut squares stable. The helper's old and new cells become a pair of defects, which a later
transfer cancels.
"""

from typing import final

from librt.vecs import append, vec
from mypy_extensions import i64

from slidesq.engine.grid.compass import AROUND, LEFT, RIGHT, distance
from slidesq.engine.grid.containers import Heap, Stack
from slidesq.engine.grid.shape import Shape
from slidesq.engine.grid.walker import walk_from
from slidesq.engine.planners.direct import tuning
from slidesq.engine.planners.direct.pairing import MOVE
from slidesq.engine.planners.direct.sides import Side
from slidesq.engine.planners.direct.transfers import Transfers
from slidesq.model.cells import EAST
from slidesq.model.progress import report
from slidesq.model.stopping import checkpoint


@final
class Helpers:
    """The search for helpers during one attempt."""

    def __init__(self, transfers: Transfers) -> None:
        self.transfers = transfers
        self.moves: i64 = 0  # made by successful helpers
        self._searches: i64 = 0
        self._is_strict = True
        self._reach: i64 = 0  # the moves that a helper may make
        self._touched = Stack()

    def take_cells(self) -> vec[i64]:
        """Return the cells that helpers have left or entered since the last call."""
        cells = self._touched.copy()
        self._touched.clear()
        return cells

    def free(self, defect: i64, regret: i64, radius: i64, is_strict: bool) -> bool:
        """Try to cancel a defect with one helper from within `radius`, and return whether that worked.

        The helper's moves count twice against `regret`, because the helper must come back. A strict
        search tries a transfer only if the helper has made squares at or around the defect stable.
        Otherwise any new cycle is tried, because it may free a distant square that can walk to the
        defect.
        """
        self._searches, self._is_strict = 0, is_strict
        self._reach = min(regret // (2 * MOVE), tuning.HELPER_MOVES_PER_RADIUS * radius)
        for side in (self.transfers.first, self.transfers.second):
            if self._try_each(side, self._near(side.shape, defect, radius), defect, regret, 1):
                return True
            self._searches //= tuning.SEARCH_CARRY_OVER_DIVISOR
        return False

    def free_if_hemmed_in(self, defect: i64, regret: i64, may_chain: bool) -> None:
        """Try one nearby helper, and then a chain of helpers, for a defect whose search has just failed.

        In a chain, each helper makes the next helper stable. The last helper frees the defect's own
        square.
        """
        transfers = self.transfers
        if transfers.nodes < tuning.HEMMED_IN_NODES and self.free(
            defect, regret, tuning.HELPER_RADIUS, True
        ):
            return
        is_short = distance(defect, transfers.pairing.partner(defect)) <= tuning.HELPER_RADIUS
        if may_chain and is_short and not transfers.can_leave(defect):
            side = transfers.first if transfers.first.shape.is_full(defect) else transfers.second
            self._searches, self._is_strict = 0, True
            self._reach = tuning.MOST_CHAIN_HELPER_MOVES
            radius = min(regret // tuning.REGRET_PER_CHAIN_RADIUS, i64(tuning.MOST_CHAIN_RADIUS))
            squares = self._near(side.shape, defect, radius)
            self._try_each(side, squares, defect, regret, tuning.MOST_CHAIN_HELPERS)

    def _try_each(
        self, side: Side, squares: vec[i64], defect: i64, regret: i64, helpers: i64
    ) -> bool:
        """Try each stable square of `squares` as a helper, and return whether the defect was cancelled.

        Each helper may be followed by up to `helpers` − 1 of the squares that could not move before.
        """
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
                if self._searches >= tuning.MOST_HELPER_SEARCHES:
                    return False
                if self._reach > 64:  # long walks take noticeable time
                    report("looking for a helper", int(self._reach))
                    checkpoint()
                path = self._way_to_a_cycle(shape, square, hand, self._reach)
                if len(path) < 2 or square == defect or path[len(path) - 1] == defect:
                    continue
                count, end = side.count(), path[len(path) - 1]
                left = regret - 2 * MOVE * (len(path) - 1)
                self._repartner(square, end)
                side.walk(path)
                if self._frees_defect(side, others, defect, left, helpers - 1, before):
                    self.moves += len(path) - 1
                    self._touched.push(square)
                    self._touched.push(end)
                    return True
                self._repartner(end, square)
                side.rewind(count)
        return False

    def _frees_defect(
        self, side: Side, squares: vec[i64], defect: i64, regret: i64, helpers: i64, before: i64
    ) -> bool:
        """After a helper has moved, try a transfer and then more helpers. Return whether one worked."""
        if not self._is_strict or _stable_around(side.shape, defect) > before:
            self._searches += 1
            if self.transfers.cancel(defect, regret):
                return True
        return (
            helpers > 0
            and regret >= 2 * MOVE
            and self._try_each(side, squares, defect, regret, helpers)
        )

    def _near(self, shape: Shape, centre: i64, radius: i64) -> vec[i64]:
        """Return the squares within `radius` that have an empty side, the nearest first."""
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
        """Return the square's walk to the first cell with two or more neighbours, or an empty path.

        The walk has at most `reach` moves, and must end within the constraints.
        """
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
        """Update the pairing for a square that is about to go from `start` to `end`.

        Each of the two cells either stops being a defect or becomes a defect.
        """
        transfers = self.transfers
        one = transfers.pairing.partner(start) if transfers.is_defect(start) else start
        other = transfers.pairing.partner(end) if transfers.is_defect(end) else end
        transfers.pairing.pair(one, other)


def _stable_around(shape: Shape, centre: i64) -> i64:
    """Return a weighted count of the squares at and around `centre` that can leave."""
    count: i64 = tuning.OWN_SQUARE_WEIGHT if shape.is_full(centre) and shape.can_lift(centre) else 0
    for step in AROUND:
        if shape.is_full(centre + step) and shape.can_lift(centre + step):
            count += 1
    return count
