"""Which defect is meant to cancel which, and what that is expected to cost."""

from typing import Final, final

from librt.vecs import append, vec
from mypy_extensions import i64

from slidesq.engine.bounds.flow import Flow
from slidesq.engine.bounds.network import Network
from slidesq.engine.grid.compass import AROUND, distance
from slidesq.engine.grid.containers import CellSet
from slidesq.model.cells import x_of, y_of

MOVE: Final = 8  # costs are in eighths of a move
_SLANT: Final = 2  # expected on top for a diagonal step, which a crowd often turns into two slides
_FAR: Final = 8  # cells; among nearer partners, ways of like length do better than neighbours


@final
class Pairing:
    def __init__(self) -> None:
        self.cells = CellSet()
        self.partners = vec[i64]()
        self.effort: i64 = 0

    def estimate(self, one: i64, other: i64) -> i64:
        dx, dy = x_of(one) - x_of(other), y_of(one) - y_of(other)
        dx, dy = max(dx, -dx), max(dy, -dy)
        return MOVE * max(dx, dy) + _SLANT * min(dx, dy)

    def match(self, surplus: vec[i64], missing: vec[i64]) -> None:
        """Start afresh from a cheapest matching."""
        self.cells.clear()
        for cell in surplus:
            self.cells.add(cell)
        for cell in missing:
            self.cells.add(cell)
        flow = Flow(Network(self.cells.cells.copy()), len(surplus))
        flow.solve()
        self.effort += 300 + 10 * flow.network.nodes + flow.visits
        self.partners = vec[i64]([0] * self.cells.size())
        ends = flow.sinks()
        for place in range(len(surplus)):
            self.pair(surplus[place], self.cells.at(ends[place]))
        for cell in surplus:
            if distance(cell, self.partner(cell)) > _FAR:
                self._prefer_a_neighbour(cell, len(surplus))

    def _prefer_a_neighbour(self, cell: i64, first_missing: i64) -> None:
        """Where that costs nothing. Or a square on a long way would turn off to take its place."""
        for step in AROUND:
            near = cell + step
            is_missing = self.cells.place_of(near) >= first_missing
            if is_missing and self.saving(cell, near) >= self.estimate(cell, near):
                self.cancel(cell, near)
                self.pair(cell, near)

    def partner(self, defect: i64) -> i64:
        return self.partners[self.cells.place_of(defect)]

    def saving(self, defect: i64, other: i64) -> i64:
        """By how much the estimates fall if these two cancel, and their partners pair up."""
        mine, theirs = self.partner(defect), self.partner(other)
        if mine == other:
            return self.estimate(defect, other)
        return (
            self.estimate(defect, mine) + self.estimate(other, theirs) - self.estimate(mine, theirs)
        )

    def cancel(self, defect: i64, other: i64) -> None:
        self.pair(self.partner(defect), self.partner(other))

    def pair(self, one: i64, other: i64) -> None:
        self.cells.add(one)
        self.cells.add(other)
        while len(self.partners) < self.cells.size():
            self.partners = append(self.partners, 0)
        self.partners[self.cells.place_of(one)] = other
        self.partners[self.cells.place_of(other)] = one
