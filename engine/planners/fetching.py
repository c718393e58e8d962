"""Fetching a square: finding a stable square along the boundary, and walking it back to the start.

The walking square cannot pass a *pinch*, where the outside continues only through a vertex. The square
stops there instead, which closes a cycle around the pocket that it came from. So each walk either
arrives or encloses more area.
"""

from typing import final

from mypy_extensions import i64

from slidesq.engine.grid.compass import LEFT, RIGHT, share_edge, turn
from slidesq.engine.grid.shape import Contour, Shape
from slidesq.engine.grid.walker import Walker
from slidesq.engine.planners.journal import Journal


@final
class Fetcher:
    """A walker, and two contours that search the boundary in opposite directions."""

    def __init__(self, shape: Shape, journal: Journal) -> None:
        self.shape, self.journal = shape, journal
        self.one, self.other = Contour(shape), Contour(shape)
        self.walker = Walker(shape)

    def extend(self, square: i64, side: i64) -> None:
        """Fetch squares until the cell on one side of `square` is full.

        That cell must not lie in a pocket. A cell at the edge of the bounding box never does.
        """
        walker = self.walker
        while not self.shape.is_full(square + side):
            self.one.start(square, side, RIGHT)
            self.other.start(square, side, LEFT)
            self.lift_walker(square, True, True, False)
            while walker.cell != square + side and not walker.is_at_pinch():
                self.step()
            self.shape.place(walker.cell)

    def lift_walker(
        self, anchor: i64, use_one: bool, use_other: bool, spare_neighbours: bool
    ) -> Contour:
        """Advance the contours in turn to the first stable square, and lift that square as the walker.

        Return the contour that found the square. `use_one` and `use_other` say which contours take
        part. `anchor` is never lifted, and with `spare_neighbours` its neighbours are not lifted
        either.
        """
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
        """Move the walker once, and record the move."""
        start = self.walker.cell
        self.walker.step()
        self.journal.record(start, self.walker.cell)
