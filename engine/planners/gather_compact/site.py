"""What all phases work on: the shape, its original box B, and the journal of moves."""

from typing import final

from mypy_extensions import i64

from slidesq.engine.grid.shape import Shape
from slidesq.engine.planners.journal import Journal
from slidesq.model.cells import SOUTH, WEST, key_of, x_of, y_of
from slidesq.model.configuration import Configuration


@final
class Site:
    def __init__(self, start: Configuration, journal: Journal) -> None:
        self.shape = Shape(start.table)
        self.journal = journal
        self.origin = key_of(start.box.x, start.box.y)
        self.width, self.height = i64(start.box.width), i64(start.box.height)
        self.perimeter = i64(start.box.perimeter)

    def x(self, cell: i64) -> i64:
        return x_of(cell) - x_of(self.origin)

    def y(self, cell: i64) -> i64:
        return y_of(cell) - y_of(self.origin)

    def in_box(self, cell: i64) -> bool:
        return 0 <= self.x(cell) < self.width and 0 <= self.y(cell) < self.height

    def score(self, cell: i64) -> i64:
        """The paper's d = 2x + y. Each step of compaction lowers its sum."""
        return 2 * self.x(cell) + self.y(cell)

    def overhangs(self, cell: i64) -> i64:
        """For a square, how many of its W- and S-neighbours within B are empty; else 0."""
        count: i64 = 0
        if self.shape.is_full(cell):
            if self.x(cell) > 0 and not self.shape.is_full(cell + WEST):
                count += 1
            if self.y(cell) > 0 and not self.shape.is_full(cell + SOUTH):
                count += 1
        return count

    def all_overhangs(self) -> i64:
        """0 exactly if the shape is xy-monotone at the origin of B."""
        count: i64 = 0
        for square in self.shape.squares():
            count += self.overhangs(square)
        return count
