"""The matching between the defects of the two sides, and its estimated cost."""

from typing import Final, final

from librt.vecs import append, vec
from mypy_extensions import i64

from slidesq.engine.bounds.flow import Flow
from slidesq.engine.bounds.network import Network
from slidesq.engine.grid.compass import AROUND, distance
from slidesq.engine.grid.containers import CellSet
from slidesq.engine.planners.direct import tuning
from slidesq.model.cells import x_of, y_of

MOVE: Final = 8  # costs are in eighths of a move


@final
class Pairing:
    """A *partner* for each defect: the defect of the other side that is expected to cancel it."""

    def __init__(self) -> None:
        self.cells = CellSet()
        self.partners = vec[i64]()
        self.effort: i64 = 0

    def estimate(self, one: i64, other: i64) -> i64:
        """Return the expected cost of a transfer between two cells, in eighths of a move."""
        dx, dy = x_of(one) - x_of(other), y_of(one) - y_of(other)
        dx, dy = max(dx, -dx), max(dy, -dy)
        return MOVE * max(dx, dy) + tuning.DIAGONAL_SURCHARGE * min(dx, dy)

    def match(self, surplus: vec[i64], missing: vec[i64]) -> None:
        """Replace all pairs by a cheapest matching between the `surplus` and the `missing` cells."""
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
            if distance(cell, self.partner(cell)) > tuning.FAR_PARTNER_DISTANCE:
                self._prefer_a_neighbour(cell, len(surplus))

    def _prefer_a_neighbour(self, cell: i64, first_missing: i64) -> None:
        """Pair a defect with an adjacent defect of the other side, if that costs nothing.

        Otherwise a square on a long walk might turn off its way to fill the adjacent defect.
        """
        for step in AROUND:
            near = cell + step
            is_missing = self.cells.place_of(near) >= first_missing
            if is_missing and self.saving(cell, near) >= self.estimate(cell, near):
                self.cancel(cell, near)
                self.pair(cell, near)

    def partner(self, defect: i64) -> i64:
        return self.partners[self.cells.place_of(defect)]

    def saving(self, defect: i64, other: i64) -> i64:
        """Return how much the estimated cost falls if two defects cancel and their partners pair up."""
        mine, theirs = self.partner(defect), self.partner(other)
        if mine == other:
            return self.estimate(defect, other)
        return (
            self.estimate(defect, mine) + self.estimate(other, theirs) - self.estimate(mine, theirs)
        )

    def cancel(self, defect: i64, other: i64) -> None:
        """Record that two defects have cancelled, by pairing their partners with each other."""
        self.pair(self.partner(defect), self.partner(other))

    def pair(self, one: i64, other: i64) -> None:
        self.cells.add(one)
        self.cells.add(other)
        while len(self.partners) < self.cells.size():
            self.partners = append(self.partners, 0)
        self.partners[self.cells.place_of(one)] = other
        self.partners[self.cells.place_of(other)] = one
