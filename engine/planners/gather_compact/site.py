"""The state that the phases of Gather&Compact share."""

from typing import final

from mypy_extensions import i64

from slidesq.engine.grid.shape import Shape
from slidesq.engine.planners.journal import Journal
from slidesq.model.cells import SOUTH, WEST, key_of, x_of, y_of
from slidesq.model.configuration import Configuration


@final
class Site:
    """The changing shape, its original bounding box B, and the journal of its moves.

    `origin` is the lower left cell of B, and `perimeter` is the paper's P. The methods `x` and `y` give
    coordinates relative to the origin.
    """

    def __init__(self, start: Configuration, journal: Journal) -> None:
        self.shape = Shape(start.table)
        self.journal = journal
        self.origin = key_of(start.box.x, start.box.y)
        self.width, self.height = i64(start.box.width), i64(start.box.height)
        self.perimeter = i64(start.rectangle.perimeter)

    def x(self, cell: i64) -> i64:
        return x_of(cell) - x_of(self.origin)

    def y(self, cell: i64) -> i64:
        return y_of(cell) - y_of(self.origin)

    def in_box(self, cell: i64) -> bool:
        return 0 <= self.x(cell) < self.width and 0 <= self.y(cell) < self.height

    def score(self, cell: i64) -> i64:
        """Return the paper's score d = 2x + y. Compaction ends because the sum of the scores falls."""
        return 2 * self.x(cell) + self.y(cell)

    def overhangs(self, cell: i64) -> i64:
        """Return how many cells of B just west and south of a square are empty. An empty cell gives 0."""
        count: i64 = 0
        if self.shape.is_full(cell):
            if self.x(cell) > 0 and not self.shape.is_full(cell + WEST):
                count += 1
            if self.y(cell) > 0 and not self.shape.is_full(cell + SOUTH):
                count += 1
        return count

    def all_overhangs(self) -> i64:
        """Return the sum of all overhangs. It is 0 exactly if the shape is xy-monotone at the origin."""
        count: i64 = 0
        for square in self.shape.squares():
            count += self.overhangs(square)
        return count
