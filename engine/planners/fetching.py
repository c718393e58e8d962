"""Fetch a square: find a stable one along the outer boundary, and walk it back to where the search began.

A walker cannot pass a *pinch*, where the outside goes on through a vertex. It stops there instead,
which closes a cycle round the pocket that it came from. So each walker arrives, or encloses more.
"""

from typing import final

from mypy_extensions import i64

from slidesq.engine.grid.compass import LEFT, RIGHT, share_edge, turn
from slidesq.engine.grid.shape import Contour, Shape
from slidesq.engine.grid.walker import Walker
from slidesq.engine.planners.journal import Journal


@final
class Fetcher:
    def __init__(self, shape: Shape, journal: Journal) -> None:
        self.shape, self.journal = shape, journal
        self.one, self.other = Contour(shape), Contour(shape)
        self.walker = Walker(shape)

    def extend(self, square: i64, side: i64) -> None:
        """Fill the cell on one side of a square. The cell must be in no pocket, as at a box's edge."""
        walker = self.walker
        while not self.shape.is_full(square + side):
            self.one.start(square, side, RIGHT)
            self.other.start(square, side, LEFT)
            self.set_off(square, True, True, False)
            while walker.cell != square + side and not walker.is_at_pinch():
                self.step()
            self.shape.place(walker.cell)

    def set_off(
        self, anchor: i64, use_one: bool, use_other: bool, spare_neighbours: bool
    ) -> Contour:
        """Run the contours on to the first stable square but `anchor`, and lift it as the walker."""
        contour = self.one
        while not (
            (use_one if contour is self.one else use_other)
            and self._comes_to_mover(contour, anchor, spare_neighbours)
        ):
            contour = self.other if contour is self.one else self.one
        self.shape.lift(contour.square)
        self.walker.start(contour.square, turn(contour.side, -contour.hand), -contour.hand)
        return contour

    def _comes_to_mover(self, contour: Contour, anchor: i64, spare_neighbours: bool) -> bool:
        before = contour.square
        contour.advance()
        square = contour.square
        is_spared = square == anchor or (spare_neighbours and share_edge(square, anchor))
        return square != before and not is_spared and self.shape.is_stable(square)

    def step(self) -> None:
        start = self.walker.cell
        self.walker.step()
        self.journal.record(start, self.walker.cell)
