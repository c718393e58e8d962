"""The state of one attempt to make the two sides equal. All strategies work on this state."""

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
    """Two sides, with their defects and with limits on moves and effort.

    `defects` lists the defects as of the last `update`. The sides have *met* when no defect is left.
    """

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
        self._effort_per_move: i64 = 0
        self._seen = CellSet()
        self._stages: list[tuple[i64, i64, i64, vec[i64]]] = []  # the state at each matching

    def moves(self) -> i64:
        return self.first.count() + self.second.count()

    def effort(self) -> i64:
        shapes = self.first.shape.effort + self.second.shape.effort
        return shapes + self.transfers.effort + self.pairing.effort

    def begin(self, cells: vec[i64]) -> None:
        """Start an attempt. `cells` must include every defect, and may include other cells."""
        self.defects, self._stages = cells, []
        self.update()

    def allow(self, below: i64, effort: i64, effort_per_move: i64 = 0) -> None:
        """Require the sides to meet in fewer than `below` moves in total, and within `effort` from now.

        Each move that the sides have made raises the limit on effort by `effort_per_move`.
        """
        self._below, self._until = below, self.effort() + effort
        self._effort_per_move = effort_per_move

    def is_out_of_effort(self) -> bool:
        return self.effort() > self._until + self._effort_per_move * self.moves()

    def is_hopeless(self) -> bool:
        """Return whether the effort is used up, or even straight walks would take too many moves."""
        twice: i64 = 0
        for defect in self.defects:
            twice += distance(defect, self.pairing.partner(defect))
        return self.is_out_of_effort() or self.moves() + twice // 2 >= self._below

    def has_succeeded(self) -> bool:
        return len(self.defects) == 0 and self.moves() < self._below

    def match(self) -> None:
        """Recompute the pairing, and save the current state for `back_off`."""
        first, second, shape = self.first, self.second, self.first.shape
        self._stages.append((first.count(), second.count(), self.helpers.moves, self.defects))
        self.pairing.match(
            vec[i64]([cell for cell in self.defects if shape.is_full(cell)]),
            vec[i64]([cell for cell in self.defects if not shape.is_full(cell)]),
        )

    def back_off(self) -> None:
        """Undo all moves since a randomly chosen earlier matching. Recent matchings are more likely."""
        for _stage in range(self.rng.scale(len(self._stages))):
            first, second, self.helpers.moves, self.defects = self._stages.pop()
            self.first.rewind(first)
            self.second.rewind(second)

    def update(self) -> None:
        """Remove cancelled defects from `defects`, and add the defects that helpers have created."""
        seen, cells, self.defects = self._seen, self.defects, vec[i64]()
        seen.clear()
        for group in (cells, self.helpers.take_cells()):
            for cell in group:
                if self.transfers.is_defect(cell) and seen.add(cell):
                    self.defects = append(self.defects, cell)
