"""Two sides on their way to being equal: what all strategies work on."""

from typing import Final, final

from librt.vecs import append, vec
from mypy_extensions import i64

from slidesq.engine.grid.compass import distance
from slidesq.engine.grid.constraints import Constraints
from slidesq.engine.grid.containers import CellSet
from slidesq.engine.grid.shape import Shape
from slidesq.engine.planners.direct.helpers import Helpers
from slidesq.engine.planners.direct.pairing import Pairing
from slidesq.engine.planners.direct.random_generator import RandomGenerator
from slidesq.engine.planners.direct.sides import Side
from slidesq.engine.planners.direct.transfers import Transfers

NO_LIMIT: Final = 1 << 50


@final
class Meeting:
    """`defects` are those that were left at the last `update`: none once the sides have met."""

    def __init__(
        self, first: Shape, second: Shape, constraints: Constraints, rng: RandomGenerator
    ) -> None:
        self.first, self.second, self.rng = Side(first), Side(second), rng
        self.pairing = Pairing()
        self.transfers = Transfers(self.first, self.second, self.pairing, constraints)
        self.helpers = Helpers(self.transfers)
        self.defects = vec[i64]()
        self._below: i64 = NO_LIMIT
        self._until: i64 = NO_LIMIT
        self._a_move: i64 = 0
        self._seen = CellSet()
        self._stages: list[tuple[i64, i64, i64, vec[i64]]] = []  # the state at each matching

    def moves(self) -> i64:
        return self.first.count() + self.second.count()

    def effort(self) -> i64:
        shapes = self.first.shape.effort + self.second.shape.effort
        return shapes + self.transfers.effort + self.pairing.effort

    def begin(self, cells: vec[i64]) -> None:
        """`cells` includes every defect."""
        self.defects, self._stages = cells, []
        self.update()

    def allow(self, below: i64, effort: i64, a_move: i64 = 0) -> None:
        """The sides are to meet in fewer than `below` moves in all, within that much more effort.

        Each move that they have made allows the effort `a_move` on top.
        """
        self._below, self._until, self._a_move = below, self.effort() + effort, a_move

    def is_tired(self) -> bool:
        return self.effort() > self._until + self._a_move * self.moves()

    def is_hopeless(self) -> bool:
        """Whether the effort is spent, or the moves will be too many even if partners go straight."""
        twice: i64 = 0
        for defect in self.defects:
            twice += distance(defect, self.pairing.partner(defect))
        return self.is_tired() or self.moves() + twice // 2 >= self._below

    def has_succeeded(self) -> bool:
        return len(self.defects) == 0 and self.moves() < self._below

    def match(self) -> None:
        first, second, shape = self.first, self.second, self.first.shape
        self._stages.append((first.count(), second.count(), self.helpers.moves, self.defects))
        self.pairing.match(
            vec[i64]([cell for cell in self.defects if shape.is_full(cell)]),
            vec[i64]([cell for cell in self.defects if not shape.is_full(cell)]),
        )

    def back_off(self) -> None:
        """Go back to an earlier matching, more often a recent one."""
        for _stage in range(self.rng.scale(len(self._stages))):
            first, second, self.helpers.moves, self.defects = self._stages.pop()
            self.first.rewind(first)
            self.second.rewind(second)

    def update(self) -> None:
        """Keep the `defects` that still are such, and add those that helpers have made."""
        seen, cells, self.defects = self._seen, self.defects, vec[i64]()
        seen.clear()
        for group in (cells, self.helpers.take_cells()):
            for cell in group:
                if self.transfers.is_defect(cell) and seen.add(cell):
                    self.defects = append(self.defects, cell)
