"""Cancel defects until the two sides are equal, those with the least regret first.

A transfer's *regret* is its cost less what it saves of the pairing's estimates. Passes over the
defects allow more and more of it. Early transfers cost nothing extra, and the last ones the most; so
once a plan exists, its end is undone and tried again in another order, and the better one is kept.
"""

import math
import random
from typing import Final, final

from librt.vecs import append, vec
from mypy_extensions import i64

from slidesq.engine.grid.containers import CellSet
from slidesq.engine.grid.fence import Fence
from slidesq.engine.planners.direct.helpers import Helpers
from slidesq.engine.planners.direct.pairing import MOVE, Pairing
from slidesq.engine.planners.direct.sides import Side
from slidesq.engine.planners.direct.transfers import Transfers
from slidesq.model.progress import report

_ANY: Final = 1 << 50
_FIRST_REGRET: Final = -MOVE
_HELP_FROM: Final = 3 * MOVE  # of regret
_EFFORT_A_MOVE: Final = 300  # beyond which an attempt counts as stuck
_HELP_WITHIN: Final = 3  # cells
_HEMMED_IN: Final = 100  # nodes; a search that fails within so few may be freed by a helper
_WAGE: Final = 60  # the effort that a move earns


@final
class _Checkpoint:
    def __init__(self, first: i64, second: i64, helped: i64, defects: vec[i64]) -> None:
        self.first, self.second, self.helped, self.defects = first, second, helped, defects


@final
class Meeting:
    """`defects` are those that are left: none once the sides have met."""

    def __init__(self, first: Side, second: Side, fence: Fence) -> None:
        self.first, self.second = first, second
        self.pairing = Pairing()
        self.transfers = Transfers(first, second, self.pairing, fence)
        self.helpers = Helpers(self.transfers)
        self.defects = vec[i64]()
        self.random = random.Random(0)
        self._checkpoints: list[_Checkpoint] = []
        self._regret: i64 = 0  # that a transfer may have
        self._debt: i64 = 0  # effort that no moves have paid for
        self._seen = CellSet()

    def moves(self) -> i64:
        return self.first.count() + self.second.count()

    def attempt(self, cells: vec[i64], below: i64) -> bool:
        """Try to meet in fewer than `below` moves in all. `cells` includes every defect."""
        self._checkpoints = []
        return self._attempt(cells, below)

    def retry(self) -> bool:
        """Go back to a checkpoint, on a scale chosen at random. Keep what ends better, and say so."""
        points, helped, defects = self._checkpoints, self.helpers.moves, self.defects
        size = int(math.pow(2 * len(points[0].defects), self.random.random()))
        at = max(k for k, point in enumerate(points) if k == 0 or len(point.defects) >= size)
        point, below = points[at], self.moves() if len(defects) == 0 else i64(_ANY)
        old_first, old_second = self.first.since(point.first), self.second.since(point.second)
        self._rewind(point)
        self._checkpoints = points[:at]
        order = list(point.defects)
        self.random.shuffle(order)
        if self._attempt(vec[i64](order), below):
            return True
        self._rewind(point)
        self.first.replay(old_first)
        self.second.replay(old_second)
        self._checkpoints, self.helpers.moves, self.defects = points, helped, defects
        return False

    def _rewind(self, point: _Checkpoint) -> None:
        self.first.rewind(point.first)
        self.second.rewind(point.second)
        self.helpers.moves = point.helped

    def _attempt(self, cells: vec[i64], below: i64) -> bool:
        transfers = self.transfers
        self._keep_defects(cells)
        matched = fewest = i64(_ANY)
        self._regret, self._debt = _FIRST_REGRET, 0
        patience: i64 = 0
        first_effort, first_moves = transfers.effort, self.moves()
        credit = 20 * self.first.shape.size + 100_000
        while len(self.defects) > 0:
            count, effort, moves = len(self.defects), transfers.effort, self.moves()
            if 5 * count < 4 * matched:
                matched = count
                self._match()
                credit = max(credit, _EFFORT_A_MOVE * self.pairing.distance)
                if moves + self.pairing.distance >= below:
                    return False
            if count < fewest:
                fewest, patience = count, 12 + count // 4
            limit = first_effort + credit + _EFFORT_A_MOVE * (moves - first_moves)
            if patience < 0 or effort > limit or moves + count // 2 >= below:
                return False
            regret = self._regret
            has_more = self._pass(limit)
            # A helper leaves as many defects as it removes, and might do so for ever.
            if self.moves() > moves or not has_more:
                patience -= 1
            if self.moves() > moves or has_more:
                self._adjust_regret(regret, count)
            elif not self._unblock():
                return False
        return self.moves() < below

    def _adjust_regret(self, regret: i64, count: i64) -> None:
        """After a pass that began with these: less if it did much, and more if it did little."""
        cancelled = count - len(self.defects)
        if 2 * cancelled > count:
            self._regret = max(min(regret, self._regret) // 2, i64(_FIRST_REGRET))
        elif (
            32 * cancelled < count and self._regret == regret and (cancelled == 0 or self._debt > 0)
        ):
            self._allow_more()

    def _match(self) -> None:
        shape = self.first.shape
        self._checkpoints.append(
            _Checkpoint(self.first.count(), self.second.count(), self.helpers.moves, self.defects)
        )
        self.pairing.match(
            vec[i64]([cell for cell in self.defects if shape.is_full(cell)]),
            vec[i64]([cell for cell in self.defects if not shape.is_full(cell)]),
        )

    def _allow_more(self) -> None:
        self._regret = min(self._regret + max(self._regret // 3, i64(MOVE // 4)), i64(_ANY))
        self._debt = 0

    def _pass(self, most_effort: i64) -> bool:
        """Try every defect once. Say whether more regret would have allowed more.

        Moves earn effort. When searches have spent much more than that, more regret is allowed.
        """
        transfers, has_more = self.transfers, False
        most_debt = 30 * len(self.defects) + 2000
        for at in range(len(self.defects)):
            defect, effort, moves = self.defects[at], transfers.effort, self.moves()
            if effort > most_effort:
                has_more = True
                break
            if at & 0x3F == 0:
                report("transferring; moves", int(moves))
            if transfers.is_defect(defect) and not transfers.cancel(defect, self._regret):
                has_more = has_more or transfers.has_more
                if self._regret >= _HELP_FROM and transfers.effort - effort < _HEMMED_IN:
                    self.helpers.free(defect, self._regret, _HELP_WITHIN, True)
            self._debt += transfers.effort - effort - _WAGE * (self.moves() - moves)
            self._debt = max(self._debt, -most_debt)
            if self._debt > most_debt:
                self._allow_more()
        self._keep_defects(self.defects)
        return has_more

    def _unblock(self) -> bool:
        """No defect can be cancelled at any cost. Look for a helper further and further away."""
        radius: i64 = 2
        start = self.random.randrange(len(self.defects))
        while radius < 4 * self.first.shape.size:
            for at in range(min(len(self.defects), i64(4))):
                defect = self.defects[(start + at) % len(self.defects)]
                for is_choosy in (True, False):
                    report("transferring; moves", int(self.moves()))
                    if self.helpers.free(defect, _ANY, radius, is_choosy):
                        self._keep_defects(self.defects)
                        return True
            radius *= 4
        return False

    def _keep_defects(self, cells: vec[i64]) -> None:
        """Those among `cells` in their order, and then any that helpers have made."""
        seen, self.defects = self._seen, vec[i64]()
        seen.clear()
        for group in (cells, self.helpers.take_cells()):
            for cell in group:
                if self.transfers.is_defect(cell) and seen.add(cell):
                    self.defects = append(self.defects, cell)
